package org.h2prob.compiler.internal.search;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.cone.Cone;

/** Values for some leaves of a cone, with the gates that they decide. It can be undone. */
final class PartialWorld {
    private final Cone cone;

    /** For each literal, 1 if it is true. */
    private final byte[] isTrue;

    /** For each gate, how many of its inputs are not false. */
    private final int[] open;

    /** The gates that read each literal. */
    private final int[] starts;

    private final int[] readers;

    /** The true literals, in the order in which they became so. */
    private final int[] trail;

    private int size;

    PartialWorld(Cone cone, Budget budget) {
        this.cone = cone;
        isTrue = budget.bytes(2L * cone.size);
        open = budget.ints(cone.size);
        trail = budget.ints(cone.size);
        starts = budget.ints(2L * cone.size + 1);
        readers = budget.ints(cone.wireCount());
        for (int wire = 0; wire < cone.wireCount(); wire++) {
            starts[cone.inputs[wire]]++;
        }
        for (int literal = 1; literal < starts.length; literal++) {
            starts[literal] += starts[literal - 1];
        }
        for (int gate = 0; gate < cone.size; gate++) {
            open[gate] = cone.inputCount(gate);
            for (int wire = cone.starts[gate]; wire < cone.starts[gate + 1]; wire++) {
                readers[--starts[cone.inputs[wire]]] = gate;
            }
        }
    }

    boolean isTrue(int literal) {
        return isTrue[literal] != 0;
    }

    /** An input of a gate that is still open is either false or open itself. */
    boolean isFalse(int literal) {
        return isTrue[literal ^ 1] != 0;
    }

    /** Returns the one input of an open gate that is not false, or -1 if it has more. */
    int soleInput(int gate) {
        if (open[gate] != 1) {
            return -1;
        }
        int wire = cone.starts[gate];
        while (isFalse(cone.inputs[wire])) {
            wire++;
        }
        return cone.inputs[wire];
    }

    /** Returns a point to which {@link #undoTo} can go back. */
    int mark() {
        return size;
    }

    /** Makes a literal of an open leaf true. Returns the number of wires that this has reached. */
    int assume(int literal) {
        int wires = 0;
        int next = size;
        for (push(literal); next < size; next++) {
            int made = trail[next];
            for (int i = starts[made]; i < starts[made + 1]; i++) {
                if (isTrue[2 * readers[i]] == 0) {
                    push(2 * readers[i]);
                }
            }
            for (int i = starts[made ^ 1]; i < starts[(made ^ 1) + 1]; i++) {
                if (--open[readers[i]] == 0) {
                    push(2 * readers[i] + 1);
                }
            }
            wires += starts[(made | 1) + 1] - starts[made & ~1];
        }
        return wires;
    }

    void undoTo(int mark) {
        while (size > mark) {
            int failed = trail[--size] ^ 1;
            isTrue[failed ^ 1] = 0;
            for (int i = starts[failed]; i < starts[failed + 1]; i++) {
                open[readers[i]]++;
            }
        }
    }

    private void push(int literal) {
        isTrue[literal] = 1;
        trail[size++] = literal;
    }
}
