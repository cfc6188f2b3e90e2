package org.h2prob.compiler.internal.tables;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.program.StateIndex;
import org.h2prob.compiler.internal.program.States;
import org.jspecify.annotations.Nullable;

/** The derivatives of a run's result by the entries of one table. It takes whichever form that table had. */
final class Adjoint {
    /** The derivative by the weight of the assignments that were not accepted. */
    double undecided;

    private States states;
    private double[] values;
    private @Nullable Chunks chunks;

    Adjoint(States states, double[] values) {
        this.states = states;
        this.values = values;
    }

    void become(States others, double[] otherValues) {
        states = others;
        values = otherValues;
        chunks = null;
    }

    void become(Chunks others) {
        chunks = others;
    }

    /** Returns the derivatives by some states. A state that the run has dropped has 0. */
    double[] sparse(States wanted, int bits, Budget budget) {
        Chunks dense = chunks;
        if (dense == null && Arrays.equals(states.values, wanted.values)) {
            return values;
        }
        double[] found = new double[wanted.size()];
        if (dense != null) {
            Arrays.setAll(found, i -> dense.get(dense.address(wanted.values[i])));
            return found;
        }
        try (Budget scope = budget.scope()) {
            StateIndex index = new StateIndex(states.size(), bits, scope);
            Arrays.stream(states.values).forEach(index::add);
            for (int i = 0; i < found.length; i++) {
                int known = index.find(wanted.values[i]);
                found[i] = known < 0 ? 0 : values[known];
            }
        }
        return found;
    }

    Chunks dense(int[] positions, int chunkBits, Budget budget) {
        if (chunks != null) {
            return chunks.arrangedAs(positions, chunkBits, budget);
        }
        Chunks made = new Chunks(positions, chunkBits);
        for (int i = 0; i < states.size(); i++) {
            made.set(made.address(states.values[i]), values[i]);
        }
        return made;
    }
}
