package org.h2prob.rules.internal.capture;

import java.util.List;
import org.h2prob.rules.internal.algebra.Fixpoint;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Source;

/** A recursive union is a source. Lowering sorts its disjuncts into seeds and steps. */
final class FixpointRule extends CaptureRule<Fixpoint> {
    FixpointRule() {
        super(Fixpoint.class, 2);
    }

    @Override
    Block absorb(Fixpoint fixpoint, List<Block> inputs, Capture capture) {
        Source recursion = new Source.Recursive(fixpoint.self(), UnionRule.unite(inputs), fixpoint.all);
        return fixpoint.all ? Block.of(recursion) : capture.ofRecursion(recursion);
    }
}
