package org.h2prob.rules.internal.capture;

import java.util.List;
import org.apache.calcite.rel.core.Aggregate;
import org.h2prob.rules.internal.block.Block;

/** Grouping with no aggregate function projects, and drops duplicates. */
final class DistinctRule extends CaptureRule<Aggregate> {
    DistinctRule() {
        super(Aggregate.class, 1);
    }

    /** An empty key makes a row even of no input. */
    @Override
    boolean covers(Aggregate aggregate) {
        return aggregate.getAggCallList().isEmpty() && Aggregate.isSimple(aggregate) && aggregate.getGroupCount() > 0;
    }

    @Override
    Block absorb(Aggregate aggregate, List<Block> inputs, Capture capture) {
        Block input = inputs.get(0);
        return capture.distinct(input.selecting(aggregate.getGroupSet().asList().stream()
                .map(input.select()::get)
                .toList()));
    }
}
