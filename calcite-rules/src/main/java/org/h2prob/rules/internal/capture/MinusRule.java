package org.h2prob.rules.internal.capture;

import java.util.List;
import org.apache.calcite.rel.core.Minus;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Term;

/** A difference keeps the left rows that the right side does not have. */
final class MinusRule extends CaptureRule<Minus> {
    MinusRule() {
        super(Minus.class, 2);
    }

    /** EXCEPT ALL counts duplicates, which a block has forgotten. */
    @Override
    boolean covers(Minus minus) {
        return !minus.all;
    }

    @Override
    Block absorb(Minus minus, List<Block> inputs, Capture capture) {
        Block left = inputs.get(0);
        return capture.distinct(
                left.filter(List.of(Term.call(Logic.NOT, IntersectRule.contains(inputs.get(1), left.select())))));
    }
}
