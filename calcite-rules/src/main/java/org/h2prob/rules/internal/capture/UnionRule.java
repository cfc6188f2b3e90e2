package org.h2prob.rules.internal.capture;

import java.util.List;
import org.apache.calcite.rel.core.Union;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Source;

/** A union, with or without ALL, is a source. A union of unions is one union. */
final class UnionRule extends CaptureRule<Union> {
    UnionRule() {
        super(Union.class, 2);
    }

    @Override
    Block absorb(Union union, List<Block> inputs, Capture capture) {
        return union.all
                ? unite(inputs)
                : capture.distinct(
                        unite(inputs.stream().map(UnionRule::withDuplicates).toList()));
    }

    /** Duplicates need not be dropped twice. */
    private static Block withDuplicates(Block block) {
        return block.wholeSource() instanceof Source.Grouped grouped
                        && grouped.keyCount() > 0
                        && grouped.functions().isEmpty()
                ? grouped.rows()
                : block;
    }

    static Block unite(List<Block> blocks) {
        return Block.of(new Source.Union(
                blocks.stream().flatMap(block -> branches(block).stream()).toList()));
    }

    private static List<Block> branches(Block block) {
        return block.wholeSource() instanceof Source.Union union && !union.isSharedView()
                ? union.branches()
                : List.of(block);
    }
}
