package org.h2prob.rules.internal.capture;

import java.util.List;
import org.apache.calcite.rel.core.Filter;
import org.h2prob.rules.internal.block.Block;

/** A filter adds its condition to the block under it. */
final class FilterRule extends CaptureRule<Filter> {
    FilterRule() {
        super(Filter.class, 1);
    }

    @Override
    Block absorb(Filter filter, List<Block> inputs, Capture capture) {
        Block input = inputs.get(0);
        return input.filter(capture.terms(filter, List.of(filter.getCondition()), input.select()));
    }
}
