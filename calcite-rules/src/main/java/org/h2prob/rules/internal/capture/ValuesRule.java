package org.h2prob.rules.internal.capture;

import java.util.List;
import org.apache.calcite.rel.core.Values;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Block;

/** The one empty row under a SELECT with no FROM is the product of no sources. */
final class ValuesRule extends CaptureRule<Values> {
    ValuesRule() {
        super(Values.class, 0);
    }

    @Override
    boolean covers(Values values) {
        return values.getTuples().size() == 1 && Algebra.width(values) == 0;
    }

    @Override
    Block absorb(Values values, List<Block> inputs, Capture capture) {
        return new Block(List.of(), List.of(), List.of());
    }
}
