package org.h2prob.rules.internal.capture;

import java.util.List;
import org.apache.calcite.rel.core.Union;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Occurrence;
import org.h2prob.rules.internal.block.Source;

/** A union, with or without ALL, is a source. A union of unions is one union. */
final class UnionRule extends CaptureRule<Union> {
    UnionRule() {
        super(Union.class, 2);
    }

    @Override
    Block absorb(Union union, List<Block> inputs, Capture capture) {
        return unite(inputs);
    }

    static Block unite(List<Block> blocks) {
        return Block.of(new Source.Union(
                blocks.stream().flatMap(block -> branches(block).stream()).toList()));
    }

    private static List<Block> branches(Block block) {
        if (block.from().size() == 1 && block.where().isEmpty()) {
            Occurrence only = block.from().get(0);
            if (only.source() instanceof Source.Union union && block.select().equals(only.columns())) {
                return union.branches();
            }
        }
        return List.of(block);
    }
}
