package org.h2prob.compiler.internal.solve;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Requirement;
import org.h2prob.compiler.internal.program.BagProgram;
import org.jspecify.annotations.Nullable;

/** Something to find out about one output of a circuit, with a way to get it from each kind of method. */
public interface Question<R> extends Requirement<R> {
    /** Returns what a run on tables costs, in runs for the probability; or 0 if only a recorded d-SDNNF can answer. */
    double passes();

    /** Answers from a run on numbers, or returns null if they do not suffice, as when they underflow. */
    @Nullable
    R fromTables(BagProgram program, Weights weights, @Nullable RowWeights rows, Allowance allowance);

    R fromDdnnf(Compiled compiled, Weights weights, @Nullable RowWeights rows, Budget budget);

    /** Returns how well the probability must be known, or null if that alone does not answer the question. */
    default @Nullable Precision precision() {
        return null;
    }

    /** Answers from the probability. It is called only if there is a {@link #precision}. */
    default R fromBounds(Bounds bounds) {
        throw new UnsupportedOperationException();
    }
}
