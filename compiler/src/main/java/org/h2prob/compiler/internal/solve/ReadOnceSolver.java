package org.h2prob.compiler.internal.solve;

import java.util.List;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.tables.LeafWeights;

/** Multiplies out a formula that reads each variable once, as that of every hierarchical query does. */
final class ReadOnceSolver implements Solver {
    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        Precision precision = task.question().precision();
        Cone cone = task.cone();
        if (precision == null || !cone.isReadOnce()) {
            return List.of();
        }
        return List.of(new Candidate<>(() -> "read-once, so of width 0", Cost.of(0), allowance -> {
            LeafWeights leaves =
                    new LeafWeights(cone.binding.leaves(), task.circuit().weights(), allowance.budget());
            allowance.trySpend(cone.binding.leaves().formulaCount());
            int literal = cone.literals[0] ^ cone.inputs[0] ^ (cone.binding.negated() ? 1 : 0);
            return precision.isDoubtful(leaves.of(literal))
                    ? Attempt.declined("The probability is too small for a double")
                    : Attempt.answered(
                            task.question().fromBounds(Bounds.exact(leaves.of(literal), leaves.of(literal ^ 1))));
        }));
    }
}
