package org.h2prob.compiler.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;

/** Small lineages with blocks and lopsided probabilities, and both their masses by the definition. */
public final class RandomLineages {
    private static final Budget BUDGET = Budget.standard();

    private RandomLineages() {}

    /** A DNF with terms of up to four rows, in which each row has one sign. */
    public static Circuit unateDnf(Random random, int variables) {
        Circuit.Builder builder = Circuit.builder(BUDGET);
        builder.declareVariables(variables);
        int signs = random.nextBoolean() ? 0 : random.nextInt();
        int[] terms = new int[2 + random.nextInt(3 * variables)];
        Arrays.setAll(
                terms,
                term -> builder.and(random.ints(random.nextInt(30) == 0 ? 1 : 2 + random.nextInt(3), 0, variables)
                        .map(row -> builder.variable(row) ^ (signs >> row & 1))
                        .toArray()));
        // A union of unions, which may share terms.
        int split = random.nextInt(terms.length);
        int first = builder.orRange(terms, 0, Math.min(terms.length, split + random.nextInt(3)));
        return builder.build(builder.or(first, builder.orRange(terms, split, terms.length)) ^ random.nextInt(2));
    }

    public static Lineage of(Circuit circuit, boolean withBlocks, Random random) {
        int count = circuit.variableCount();
        double[] probabilities = new double[count];
        int[] blocks = new int[count];
        double[] rests = {1, 1, 1};
        for (int row = 0; row < count; row++) {
            double share = random.nextInt(15) == 0
                    ? random.nextInt(2)
                    : Math.pow(random.nextDouble(), 1 + 5 * random.nextInt(2));
            blocks[row] = withBlocks && random.nextInt(4) > 0 ? random.nextInt(rests.length) : Distribution.NO_BLOCK;
            probabilities[row] = blocks[row] < 0 ? share : share * rests[blocks[row]];
            if (blocks[row] >= 0) {
                rests[blocks[row]] *= 1 - share;
            }
        }
        return Lineage.of(circuit, new Distribution(count, probabilities, withBlocks ? blocks : null, rests));
    }

    /** Returns the mass of the worlds where the lineage holds, and that of the others. */
    public static double[] masses(Lineage lineage) {
        Distribution facts = lineage.distribution();
        double[] masses = new double[2];
        for (int world = 0; world < 1 << facts.factCount(); world++) {
            int bits = world;
            double weight = 1;
            int taken = 0;
            for (int row = 0; row < facts.factCount(); row++) {
                int block = facts.blocks() == null ? Distribution.NO_BLOCK : facts.blocks()[row];
                if ((bits >> row & 1) != 0) {
                    weight *= block >= 0 && (taken >> block & 1) != 0 ? 0 : facts.probabilities()[row];
                    taken |= block >= 0 ? 1 << block : 0;
                } else if (block < 0) {
                    weight *= 1 - facts.probabilities()[row];
                }
            }
            for (int block = 0; block < facts.rests().length; block++) {
                weight *= (taken >> block & 1) == 0 ? facts.rests()[block] : 1;
            }
            masses[lineage.circuit().evaluate(row -> (bits >> row & 1) != 0) ? 0 : 1] += weight;
        }
        return masses;
    }

    /** Checks that both true masses lie within the bounds, but for a relative rounding error. */
    public static void assertEncloses(Bounds bounds, double[] masses, Object label) {
        double gap = bounds.gap().doubleValue();
        double[] known = {bounds.holds().doubleValue(), bounds.fails().doubleValue()};
        for (int side = 0; side < 2; side++) {
            assertThat(masses[side])
                    .as("%s, side %d", label, side)
                    .isBetween(known[side] * (1 - 1e-12), (known[side] + gap) * (1 + 1e-12));
        }
    }
}
