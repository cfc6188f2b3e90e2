package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * Answers questions about a small network of independent links, however dense, from the probability of each set of vertices that can be the one
 * reached. {@link ConnectedSets} finds those for two-way links, and {@link ExploredSets} for any.
 */
final class SubsetRecurrence {
    private final Causes causes;
    private final Network network;

    /** The source is vertex 0 here, and the others follow. */
    private final int size;

    private SubsetRecurrence(Causes causes) {
        this.causes = causes;
        network = causes.network;
        size = network.vertexCount() + 1;
    }

    /** Returns the work, which is infinite if the method does not apply. */
    static double work(Causes causes) {
        Network network = causes.network;
        int vertices = network.vertexCount();
        boolean applies =
                vertices <= (causes.isTwoWay() ? Tuning.MAX_SUBSET_VERTICES : Tuning.MAX_ONE_WAY_SUBSET_VERTICES)
                        && causes.variableCount() == 0
                        && IntStream.range(0, network.itemCount())
                                .noneMatch(item -> network.kind(item) == Network.Kind.MARK
                                        && network.condition(item) != Circuit.TRUE);
        double perPair = causes.isTwoWay() ? Tuning.WORK_PER_SUBSET_PAIR : vertices * vertices / 3.0;
        return applies
                ? perPair * Math.pow(3, vertices) + Tuning.WORK_PER_SUBSET_PAIR * Math.scalb(1.0 + vertices, vertices)
                : Double.POSITIVE_INFINITY;
    }

    static BoundsArray solve(Causes causes, Allowance allowance) {
        SubsetRecurrence recurrence = new SubsetRecurrence(causes);
        Network network = causes.network;
        double[][] linked = new double[recurrence.size][recurrence.size];
        double[][] apart = new double[recurrence.size][recurrence.size];
        Arrays.stream(apart).forEach(row -> Arrays.fill(row, 1));
        for (int item = 0; item < network.itemCount(); item++) {
            // A search looks at one direction of a link only, so the two may as well be independent. The way back to
            // the source is of no use.
            int directions = network.kind(item) == Network.Kind.LINK || network.tail(item) == Network.SOURCE ? 2 : 1;
            for (int back = 0; back < directions && network.isEdge(item); back++) {
                int from = 1 + (back == 0 ? network.tail(item) : network.head(item));
                int to = 1 + (back == 0 ? network.head(item) : network.tail(item));
                linked[from][to] += apart[from][to] * causes.ownProbability(item, true);
                apart[from][to] *= causes.ownProbability(item, false);
            }
        }
        double[] masses = causes.isTwoWay()
                ? ConnectedSets.reached(linked, apart, allowance)
                : ExploredSets.reached(linked, apart, allowance);
        return recurrence.answers(masses, allowance.budget());
    }

    private BoundsArray answers(double[] masses, Budget budget) {
        int[] marked = new int[network.verdicts.flagCount];
        int always = 0;
        IntArrayList probes = new IntArrayList();
        for (int item = 0; item < network.itemCount(); item++) {
            if (network.kind(item) == Network.Kind.PROBE) {
                probes.add(item);
            } else if (network.kind(item) == Network.Kind.MARK) {
                marked[network.head(item)] |= 1 << (network.tail(item) + 1);
                always |= network.tail(item) == Network.SOURCE ? network.flagBit(item) : 0;
            }
        }
        // By verdict: the mass of all worlds, and for each vertex with a probe, of those where it is reached and where
        // it is not.
        double[] total = new double[3];
        double[][] inside = new double[size][6];
        double[][] outside = new double[size][3];
        for (int set = 1; set < masses.length; set += 2) {
            double mass = masses[set];
            int flags = always | flagsOf(set, marked);
            int verdict = network.verdicts.of(flags, 0);
            total[verdict] += mass;
            for (int vertex = 0; vertex < size && !probes.isEmpty(); vertex++) {
                if (((set >>> vertex) & 1) == 0) {
                    outside[vertex][verdict] += mass;
                } else {
                    inside[vertex][verdict] += mass;
                    inside[vertex][3 + network.verdicts.of(flags | (1 << network.probeFlag()), 0)] += mass;
                }
            }
            budget.tick(set);
        }
        BoundsArray results = new BoundsArray(network.resultCount(), budget);
        results.set(0, withUnderflow(verdict -> total[verdict]));
        for (int probe : probes) {
            int vertex = network.tail(probe) + 1;
            results.set(
                    network.head(probe),
                    withUnderflow(verdict -> outside[vertex][verdict]
                            + causes.ownProbability(probe, false) * inside[vertex][verdict]
                            + causes.ownProbability(probe, true) * inside[vertex][3 + verdict]));
        }
        return results;
    }

    private int flagsOf(int reached, int[] marked) {
        int flags = 0;
        for (int flag = 0; flag < marked.length; flag++) {
            boolean isMissed = ((network.verdicts.missed >>> flag) & 1) != 0;
            flags |= (marked[flag] & (isMissed ? ~reached : reached)) != 0 ? 1 << flag : 0;
        }
        return flags;
    }

    /** The gap stands for whatever was too small for a double. */
    private static Bounds withUnderflow(IntToDoubleFunction massOfVerdict) {
        return Bounds.of(
                massOfVerdict.applyAsDouble(Verdicts.HOLDS),
                massOfVerdict.applyAsDouble(Verdicts.FAILS),
                Network.FLOOR);
    }
}
