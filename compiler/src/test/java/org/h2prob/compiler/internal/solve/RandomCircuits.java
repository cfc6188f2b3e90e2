package org.h2prob.compiler.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Random;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;

/** Small circuits and weights, and their probability by its definition. */
public final class RandomCircuits {
    private static final Budget BUDGET = Budget.standard();

    private RandomCircuits() {}

    /** A random circuit with negation, whose later gates tend to read recent nodes. */
    public static int[] randomLiterals(Random random, Circuit.Builder builder, int variables, int gates) {
        IntArrayList literals = new IntArrayList();
        for (int v = 0; v < variables; v++) {
            literals.add(builder.variable(v));
        }
        for (int g = 0; g < gates; g++) {
            int[] inputs = new int[2 + (random.nextInt(6) == 0 ? random.nextInt(6) : 0)];
            int reach = random.nextBoolean() ? literals.size() : Math.min(literals.size(), 4);
            Arrays.setAll(
                    inputs, i -> literals.getInt(literals.size() - 1 - random.nextInt(reach)) ^ random.nextInt(2));
            literals.add(random.nextBoolean() ? builder.and(inputs) : builder.or(inputs));
        }
        return literals.toIntArray();
    }

    public static Circuit randomCircuit(Random random) {
        Circuit.Builder builder = Circuit.builder(BUDGET);
        int[] literals = randomLiterals(random, builder, 1 + random.nextInt(10), random.nextInt(30));
        int[] terms = new int[1 + random.nextInt(5)];
        Arrays.setAll(
                terms,
                i -> builder.and(
                        literals[literals.length - 1 - random.nextInt(literals.length) / 2],
                        literals[random.nextInt(literals.length)]));
        return builder.build(builder.or(terms) ^ random.nextInt(2));
    }

    public static Weights randomWeights(Random random, int variables) {
        double[] p = new double[variables];
        Arrays.setAll(p, v -> random.nextInt(12) == 0 ? random.nextInt(2) : random.nextDouble());
        return Weights.ofProbabilities(p, BUDGET);
    }

    public static double bruteForce(Circuit circuit, Weights weights) {
        double sum = 0;
        for (int world = 0; world < 1 << circuit.variableCount(); world++) {
            int bits = world;
            if (circuit.evaluate(v -> (bits >> v & 1) != 0)) {
                double weight = 1;
                for (int v = 0; v < circuit.variableCount(); v++) {
                    weight *= weights.of(Nnf.literal(v, (bits >> v & 1) != 0));
                }
                sum += weight;
            }
        }
        return sum;
    }

    public static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(1e-11 * expected));
    }
}
