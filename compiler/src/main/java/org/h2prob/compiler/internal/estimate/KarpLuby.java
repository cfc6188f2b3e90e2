package org.h2prob.compiler.internal.estimate;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * Karp and Luby's experiment, 64 at a time, one to each bit of a word. Not thread-safe.
 *
 * <p>Draw a derivation by its weight, and then a world in which its variables are true. The experiment succeeds if the
 * output is true and the derivation took the first true input of each of its ORs. Every world of the event has exactly
 * one such derivation, so the chance of success is the event's probability divided by the total weight.
 */
final class KarpLuby {
    private final Derivations derivations;
    private final Circuit circuit;
    private final int[] groups;
    private final long[] thresholds;
    private final Budget budget;

    /** The experiments whose derivation enters each node, and those in which it takes each input of an OR. */
    private final long[] entered;

    private final long[] taken;
    private final long[] variables;
    private final long[] values;

    KarpLuby(Derivations derivations, Budget budget) {
        this.derivations = derivations;
        this.circuit = derivations.event().circuit();
        this.groups = derivations.event().groups();
        this.budget = budget;
        thresholds = budget.longs(groups.length);
        entered = budget.longs(circuit.size());
        taken = budget.longs(derivations.wireCount());
        variables = budget.longs(groups.length);
        values = budget.longs(circuit.size());
        // A variable's threshold is its chance given that none before it in its group is true, in units of 2^-63.
        double rest = 1;
        for (int variable = 0; variable < groups.length; variable++) {
            double probability = derivations.event().probabilities()[variable];
            rest = groups[variable] == variable ? 1 : rest;
            thresholds[variable] = probability >= rest ? Long.MAX_VALUE : (long) (probability / rest * 0x1p63);
            rest -= probability;
        }
    }

    /** Returns a bit for each of 64 independent experiments, set if it succeeds. */
    long run(SplittableRandom random) {
        int output = Circuit.node(circuit.output());
        Arrays.fill(variables, 0);
        if (derivations.enters(output)) {
            drawDerivations(output, random);
        }
        drawWorlds(random);
        long failed = 0;
        for (int node = 1; node <= output; node++) {
            values[node] = evaluate(node);
            if (entered[node] != 0) {
                failed |= circuit.kind(node) == Circuit.Kind.OR ? missedFirstTrueInput(node) : 0;
                entered[node] = 0;
            }
            budget.tick(node);
        }
        return value(circuit.output()) & ~failed;
    }

    private void drawDerivations(int output, SplittableRandom random) {
        entered[output] = -1;
        for (int node = output; node > 0; node--) {
            long lanes = entered[node];
            if (lanes == 0 || !derivations.enters(node)) {
                entered[node] = 0;
            } else if (!circuit.isGate(node)) {
                variables[circuit.variable(node)] = lanes;
            } else if (circuit.kind(node) == Circuit.Kind.AND) {
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    entered[Circuit.node(circuit.input(node, i))] |= derivations.follows(node, i) ? lanes : 0;
                }
            } else {
                for (; lanes != 0; lanes &= lanes - 1) {
                    int input = derivations.choose(node, random.nextDouble());
                    taken[derivations.wire(node, input)] |= Long.lowestOneBit(lanes);
                    entered[Circuit.node(circuit.input(node, input))] |= Long.lowestOneBit(lanes);
                }
            }
        }
    }

    /** Draws each group in the experiments whose derivation has not settled it. */
    private void drawWorlds(SplittableRandom random) {
        int variable = 0;
        while (variable < groups.length) {
            long open = -1;
            int end = variable;
            for (; end < groups.length && groups[end] == variable; end++) {
                open &= ~variables[end];
            }
            for (; variable < end; variable++) {
                long drawn = below(thresholds[variable], open, random);
                variables[variable] |= drawn;
                open &= ~drawn;
            }
        }
    }

    /** Compares a random number in each lane with the threshold, digit by digit. About eight words decide all lanes. */
    private static long below(long threshold, long lanes, SplittableRandom random) {
        long below = 0;
        long tied = lanes;
        for (long digits = threshold << 1; tied != 0 && digits != 0; digits <<= 1) {
            long digit = digits >> 63;
            long differs = random.nextLong() & tied;
            below |= differs & digit;
            tied ^= differs;
        }
        return below;
    }

    private long evaluate(int node) {
        if (!circuit.isGate(node)) {
            return variables[circuit.variable(node)];
        }
        long flip = circuit.kind(node) == Circuit.Kind.AND ? -1 : 0;
        long any = 0;
        for (int i = 0, count = circuit.inputCount(node); i < count; i++) {
            any |= value(circuit.input(node, i)) ^ flip;
        }
        return any ^ flip;
    }

    private long missedFirstTrueInput(int or) {
        long missed = 0;
        long waiting = entered[or];
        for (int i = 0; i < circuit.inputCount(or); i++) {
            long first = waiting & value(circuit.input(or, i));
            missed |= taken[derivations.wire(or, i)] & ~first;
            taken[derivations.wire(or, i)] = 0;
            waiting &= ~first;
        }
        return missed;
    }

    private long value(int literal) {
        return values[Circuit.node(literal)] ^ -(long) (literal & 1);
    }
}
