package org.h2prob.compiler.internal.tables;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.program.States;
import org.jspecify.annotations.Nullable;

/** The weights of one subtree's assignments, by the state that they reach. */
final class WeightTable {
    States states = States.START;
    double[] values = {1, 0};

    /** Takes the place of the two above, if not null. */
    @Nullable
    DenseTable dense;

    /** The weight of the assignments that were accepted, which are in no state. */
    double accepted;

    /** The weight of the others. While no guess is open that is the table's sum, and it is left as NaN. */
    double undecided = 1;

    double undecided(Arithmetic arithmetic) {
        if (Double.isNaN(undecided)) {
            undecided = dense == null
                    ? arithmetic.sum(values, states.size())
                    : dense.chunks().sum(arithmetic);
        }
        return undecided;
    }

    long bytes() {
        return 64 + (dense == null ? 2L * Double.BYTES * states.size() : DenseTable.bytes(dense.bits()));
    }

    WeightTable copy(Budget budget) {
        WeightTable copy = new WeightTable();
        copy.accepted = accepted;
        copy.undecided = undecided;
        if (dense == null) {
            budget.reserve(bytes());
            copy.states = states;
            copy.values = Arrays.copyOf(values, states.size() + 1);
        } else {
            copy.dense = new DenseTable(dense, budget);
        }
        return copy;
    }
}
