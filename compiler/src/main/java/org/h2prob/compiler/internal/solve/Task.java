package org.h2prob.compiler.internal.solve;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Attempt;

/**
 * A question about one output of a circuit, which is not constant.
 *
 * @param cone what that output reads
 * @param solvers whose cache and shapes the task may use
 */
public record Task<R>(Question<R> question, WeightedCircuit circuit, int output, Cone cone, Solvers<R> solvers) {
    /** Returns the work of decomposing the cone, by which other work is judged. */
    public double decompositionWork() {
        return Tuning.DECOMPOSITION_WORK_PER_WIRE * cone.wireCount() + Tuning.DECOMPOSITION_START_WORK;
    }

    /** Returns the allowance of a first try at bounds. */
    public double firstTrial() {
        double least = Math.max(Tuning.MIN_ALLOWANCE, Tuning.FIRST_BOUNDS * decompositionWork());
        return Math.max(least, Math.min(Tuning.WORTH_A_START, Tuning.FIRST_SPARSE_RUN * decompositionWork()));
    }

    public Attempt<R> answer(Compiled compiled, Budget budget) {
        return Attempt.answered(question.fromDdnnf(compiled, circuit.weights(), circuit.rows(), budget));
    }
}
