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
final class KarpLuby implements Experiment {
    private final Derivations derivations;
    private final Circuit circuit;
    private final RandomWorlds worlds;
    private final Budget budget;

    /** The experiments whose derivation enters each node, and those in which it takes each input of an OR. */
    private final long[] entered;

    private final long[] taken;
    private final long[] variables;
    private final long[] values;

    KarpLuby(Derivations derivations, RandomWorlds worlds, Budget budget) {
        this.derivations = derivations;
        this.circuit = derivations.event().circuit();
        this.worlds = worlds;
        this.budget = budget;

        entered = budget.longs(circuit.size());
        taken = budget.longs(derivations.wireCount());
        variables = budget.longs(derivations.event().groups().length);
        values = budget.longs(circuit.size());
    }

    @Override
    public void run(SplittableRandom random, long[] outcomes, int offset) {
        int output = Circuit.node(circuit.output());
        Arrays.fill(variables, 0);
        if (derivations.enters(output)) {
            drawDerivations(output, random);
        }
        worlds.complete(variables, random);
        long failed = 0;
        for (int node = 1; node <= output; node++) {
            values[node] = evaluate(node);
            if (entered[node] != 0) {
                failed |= circuit.kind(node) == Circuit.Kind.OR ? missedFirstTrueInput(node) : 0;
                entered[node] = 0;
            }
            budget.tick(node);
        }
        outcomes[offset] = value(circuit.output()) & ~failed;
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
