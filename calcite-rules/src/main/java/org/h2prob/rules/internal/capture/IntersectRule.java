package org.h2prob.rules.internal.capture;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.core.Intersect;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.Term;

/** An intersection keeps the left rows that the right side has too. NULL matches NULL. */
final class IntersectRule extends CaptureRule<Intersect> {
    IntersectRule() {
        super(Intersect.class, 2);
    }

    @Override
    Block absorb(Intersect intersect, List<Block> inputs, Capture capture) {
        Block left = inputs.get(0);
        return capture.distinct(left.filter(List.of(contains(inputs.get(1), left.select()))));
    }

    /** Returns the condition that a block has a row. */
    static Term contains(Block block, List<Term> row) {
        Block rows = block.fresh();
        Operator same = new Operator.Compare(Relationship.SAME, Operator.Compare.OWN_KEY);
        return Term.exists(rows.filter(IntStream.range(0, row.size())
                .mapToObj(i -> Term.call(same, row.get(i), rows.select().get(i)))
                .toList()));
    }
}
