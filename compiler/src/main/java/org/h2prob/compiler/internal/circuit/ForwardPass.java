package org.h2prob.compiler.internal.circuit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities of all outputs from one pass over a circuit, where the inputs of every gate are independent.
 *
 * <p>The answers of MAX share a chain of disjunctions. No answer reads a row twice, but solving each by itself would
 * take quadratic time. Independence is seen in constant time, since a chain reads its rows in the order of their nodes:
 * two inputs are independent if the ranges of the variable nodes under them do not overlap.
 */
public final class ForwardPass {
    /** A product below this is computed again with an exponent of its own. */
    private static final double LEAST_DOUBLE = 1e-290;

    private final Circuit circuit;
    private final int[] first;
    private final int[] last;

    /** The probability of each literal. It is NaN where it is not known, and negative where it is in {@link #tiny}. */
    private final double[] values;

    private final List<Extended> tiny = new ArrayList<>();
    private final Budget budget;
    private long[] inputs = new long[2];

    private ForwardPass(Circuit circuit, Budget budget) {
        this.circuit = circuit;
        this.budget = budget;
        first = budget.ints(circuit.size());
        last = budget.ints(circuit.size());
        values = budget.doubles(2L * circuit.size());
        values[Circuit.TRUE] = 1;
    }

    /** Returns the probability of each output, or null if some gate under one has inputs that may be dependent. */
    public static @Nullable BoundsArray probabilities(Lineage lineage, Budget budget) {
        try (Budget scope = budget.scope()) {
            ForwardPass pass = new ForwardPass(lineage.circuit(), scope);
            pass.weighVariables(lineage.distribution());
            for (int node = 1; node < pass.circuit.size(); node++) {
                scope.tick(node);
                if (pass.circuit.isGate(node)) {
                    pass.weighGate(node);
                }
            }
            int[] outputs = lineage.outputs();
            if (Arrays.stream(outputs).anyMatch(output -> Double.isNaN(pass.values[output]))) {
                return null;
            }
            BoundsArray results = new BoundsArray(outputs.length, budget);
            for (int i = 0; i < outputs.length; i++) {
                results.set(i, new Bounds(pass.value(outputs[i]), pass.value(Circuit.not(outputs[i])), Extended.ZERO));
            }
            return results;
        }
    }

    /** The rows of a block all get the range of the whole block. */
    private void weighVariables(Distribution facts) {
        int[] blocks = facts.blocks();
        BlockIndex index = new BlockIndex(facts, budget);
        int[] firstOfBlock = budget.ints(facts.rests().length);
        int[] lastOfBlock = budget.ints(facts.rests().length);
        for (int node = 1; blocks != null && node < circuit.size(); node++) {
            int block = circuit.isGate(node) ? Distribution.NO_BLOCK : blocks[circuit.variable(node)];
            if (block != Distribution.NO_BLOCK) {
                firstOfBlock[block] = firstOfBlock[block] == 0 ? node : firstOfBlock[block];
                lastOfBlock[block] = node;
            }
        }
        for (int node = 1; node < circuit.size(); node++) {
            if (!circuit.isGate(node)) {
                int fact = circuit.variable(node);
                int block = blocks == null ? Distribution.NO_BLOCK : blocks[fact];
                double present = facts.probabilities()[fact];
                boolean isAlone = block == Distribution.NO_BLOCK;
                first[node] = isAlone ? node : firstOfBlock[block];
                last[node] = isAlone ? node : lastOfBlock[block];
                values[2 * node] = present;
                values[2 * node + 1] = isAlone ? 1 - present : index.outside(block, present, other -> other == fact);
            }
        }
    }

    /** An OR is the negated AND of its negated inputs. */
    private void weighGate(int gate) {
        int flip = circuit.kind(gate) == Circuit.Kind.AND ? 0 : 1;
        int count = circuit.inputCount(gate);
        inputs = budget.grow(inputs, count);
        for (int i = 0; i < count; i++) {
            setInput(i, circuit.input(gate, i) ^ flip);
        }
        if (count == 2) {
            dropImplied(circuit.input(gate, 0) ^ flip, circuit.input(gate, 1) ^ flip);
        }
        Arrays.sort(inputs, 0, count);
        boolean isIndependent = true;
        for (int i = 0; i < count; i++) {
            int input = (int) inputs[i];
            isIndependent &=
                    input == Circuit.TRUE || (first[Circuit.node(input)] > last[gate] && !Double.isNaN(values[input]));
            last[gate] = last[Circuit.node(input)];
        }
        first[gate] = first[Circuit.node((int) inputs[inputs[0] == Circuit.TRUE ? 1 : 0])];
        if (isIndependent) {
            multiply(2 * gate + flip, count);
        } else {
            Arrays.fill(values, 2 * gate, 2 * gate + 2, Double.NaN);
        }
    }

    private void setInput(int index, int literal) {
        inputs[index] = (long) first[Circuit.node(literal)] << Integer.SIZE | literal;
    }

    /** In x ∧ (y ∧ z), where y is x or a disjunction of x and more, y can go. So it is with a row that is the MAX. */
    private void dropImplied(int x, int conjunction) {
        int gate = Circuit.node(conjunction);
        if (Circuit.isNegated(conjunction) || circuit.kind(gate) != Circuit.Kind.AND || circuit.inputCount(gate) != 2) {
            if (implies(x, conjunction)) {
                setInput(1, Circuit.TRUE);
            }
            return;
        }
        for (int i = 0; i < 2; i++) {
            if (implies(x, circuit.input(gate, i))) {
                setInput(1, circuit.input(gate, 1 - i));
            }
        }
    }

    private boolean implies(int x, int y) {
        if (Circuit.isNegated(y) || circuit.kind(Circuit.node(y)) != Circuit.Kind.OR) {
            return x == y;
        }
        int low = 0;
        for (int high = circuit.inputCount(Circuit.node(y)) - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (circuit.input(Circuit.node(y), middle) < x) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return circuit.input(Circuit.node(y), low) == x;
    }

    private void multiply(int conjunction, int count) {
        double all = 1;
        double notAll = 0;
        boolean isPlain = true;
        for (int i = 0; i < count; i++) {
            int input = (int) inputs[i];
            isPlain &= values[input] >= 0 && values[Circuit.not(input)] >= 0;
            notAll += all * values[Circuit.not(input)];
            all *= values[input];
        }
        values[conjunction] = all;
        values[Circuit.not(conjunction)] = notAll;
        if (!isPlain || Math.min(all, notAll) < LEAST_DOUBLE) {
            Extended exactAll = Extended.ONE;
            Extended exactNotAll = Extended.ZERO;
            for (int i = 0; i < count; i++) {
                exactNotAll = exactNotAll.plus(exactAll.times(value(Circuit.not((int) inputs[i]))));
                exactAll = exactAll.times(value((int) inputs[i]));
            }
            set(conjunction, exactAll);
            set(Circuit.not(conjunction), exactNotAll);
        }
    }

    private Extended value(int literal) {
        return values[literal] >= 0 ? Extended.of(values[literal]) : tiny.get(-1 - (int) values[literal]);
    }

    private void set(int literal, Extended value) {
        values[literal] = value.doubleValue();
        if (!value.isZero() && values[literal] < LEAST_DOUBLE) {
            budget.reserve(5L * Double.BYTES);
            tiny.add(value);
            values[literal] = -tiny.size();
        }
    }
}
