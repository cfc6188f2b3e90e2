package org.h2prob.compiler.internal.estimate;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * The reasons for which a monotone circuit can be true, weighted so that one can be drawn without listing them.
 *
 * <p>A derivation starts at the output, and follows one input of each OR and all inputs of each AND that it meets. Its
 * weight is the probability that the variables which it reaches are true. Where the ANDs are decomposable, the total
 * weight below a gate is a sum or a product, and derivations are the terms of the DNF in Karp and Luby's estimator.
 *
 * <p>We depart from that in two ways, which keep the estimator unbiased. A derivation stops, with weight 1, at an OR
 * whose weight would be more: such a gate is better left to chance. And at an AND that is neither decomposable nor small
 * enough to multiply out, it follows only the lightest input. If it stops at the output, the result is plain sampling.
 *
 * <pre>{@code
 * (a ∨ b) ∧ c, with P(a) = 0.01, P(b) = 0.03 and P(c) = 0.1
 * a ∨ b weighs 0.04, and the output 0.004. A draw gives {a, c} one time in four, and else {b, c}.
 * }</pre>
 */
final class Derivations {
    private final SampledCircuit event;

    /** The logarithm of each node's weight: 0 where derivations stop. */
    private final double[] logs;

    /** Where each gate's entries start in {@link #shares}. */
    private final int[] starts;

    /** For an OR, the running sum of its inputs' shares of its weight. For an AND, 1 at each input that is followed. */
    private final double[] shares;

    private Derivations(SampledCircuit event, double[] logs, int[] starts, double[] shares) {
        this.event = event;
        this.logs = logs;
        this.starts = starts;
        this.shares = shares;
    }

    /** Returns the one derivation that stops at the output, which suits any circuit. */
    static Derivations none(SampledCircuit event) {
        return new Derivations(event, new double[0], new int[0], new double[0]);
    }

    /** Returns the derivations of a monotone event, or of an equivalent one. */
    static Derivations of(SampledCircuit event, Budget budget) {
        BitSet overlapping = Overlaps.of(event, budget);
        SampledCircuit expanded = overlapping.isEmpty() ? null : Expansion.of(event, overlapping, budget);
        return expanded == null ? weigh(event, overlapping, budget) : weigh(expanded, new BitSet(), budget);
    }

    static Derivations weigh(SampledCircuit event, BitSet overlapping, Budget budget) {
        Circuit circuit = event.circuit();
        int[] starts = budget.ints(circuit.size() + 1L);
        for (int node = 0; node < circuit.size(); node++) {
            starts[node + 1] = starts[node] + circuit.inputCount(node);
        }
        Derivations result =
                new Derivations(event, budget.doubles(circuit.size()), starts, budget.doubles(starts[circuit.size()]));
        for (int node = 1; node < circuit.size(); node++) {
            result.logs[node] = switch (circuit.kind(node)) {
                case OR -> result.weighOr(node);
                case AND -> overlapping.get(node) ? result.weighLightestInput(node) : result.weighAnd(node);
                default -> Math.log(event.probabilities()[circuit.variable(node)]);
            };
            budget.tick(node);
        }
        return result;
    }

    SampledCircuit event() {
        return event;
    }

    /** Returns the logarithm of the total weight, which bounds the probability from above. */
    double logWeight() {
        return logs.length == 0 ? 0 : logs[Circuit.node(event.circuit().output())];
    }

    /** Returns whether a derivation that meets this node goes on below it or, for a variable, makes it true. */
    boolean enters(int node) {
        return logs.length > 0 && logs[node] < 0;
    }

    /** Returns the number of inputs of all gates that derivations may enter, or more. */
    int wireCount() {
        return shares.length;
    }

    int wire(int gate, int input) {
        return starts[gate] + input;
    }

    boolean follows(int and, int input) {
        return shares[wire(and, input)] > 0;
    }

    /** Returns an input of an OR with probability proportional to its weight, given a uniform number below 1. */
    int choose(int or, double uniform) {
        int low = starts[or];
        int high = starts[or + 1] - 1;
        double target = uniform * shares[high];
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (shares[middle] > target) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low - starts[or];
    }

    private double weighOr(int gate) {
        int count = event.circuit().inputCount(gate);
        double largest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            largest = Math.max(largest, logOfInput(gate, i));
        }
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.exp(logOfInput(gate, i) - largest);
            shares[wire(gate, i)] = sum;
        }
        return Math.min(0, largest + Math.log(sum));
    }

    private double weighAnd(int gate) {
        double log = 0;
        for (int i = 0; i < event.circuit().inputCount(gate); i++) {
            log += logOfInput(gate, i);
            shares[wire(gate, i)] = 1;
        }
        return log;
    }

    private double weighLightestInput(int gate) {
        int lightest = 0;
        for (int i = 1; i < event.circuit().inputCount(gate); i++) {
            lightest = logOfInput(gate, i) < logOfInput(gate, lightest) ? i : lightest;
        }
        shares[wire(gate, lightest)] = 1;
        return logOfInput(gate, lightest);
    }

    private double logOfInput(int gate, int input) {
        return logs[Circuit.node(event.circuit().input(gate, input))];
    }
}
