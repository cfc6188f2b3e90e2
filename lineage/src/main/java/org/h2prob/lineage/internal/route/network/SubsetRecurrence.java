package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * The distribution of the set that is reached in a small network of independent two-way links, however dense. It takes 3^k steps for k
 * vertices, where there are far more partitions.
 *
 * <p>The set S is reached if it is connected and no link leaves it. And S is connected if, without its first vertex, it falls into connected
 * parts that each have a link to that vertex and none to each other. Splitting off the part with the next vertex gives a recurrence. Unlike
 * Buzacott's ("A Recursive Algorithm for Finding Reliability Measures Related to the Connection of Nodes in a Graph") it subtracts nothing, so
 * rare answers keep their digits.
 */
final class SubsetRecurrence {
    private final Causes causes;
    private final Network network;
    private final Allowance allowance;

    /** The source is vertex 0 here, and the others follow. */
    private final int size;

    private final int half;

    /** For each pair, the probability of some link between them, and that of none. */
    private final double[][] linked;

    private final double[][] apart;

    /** For each vertex, the probability of no link to a subset of the lower half of the vertices, or of the upper. */
    private final double[][] apartFromLower;

    private final double[][] apartFromUpper;

    /** For each set, the probability that the links within it connect it. */
    private final double[] connected;

    private SubsetRecurrence(Causes causes, Allowance allowance) {
        this.causes = causes;
        this.allowance = allowance;
        network = causes.network;
        size = network.vertexCount() + 1;
        half = size / 2;
        linked = new double[size][size];
        apart = new double[size][size];
        Arrays.stream(apart).forEach(row -> Arrays.fill(row, 1));
        for (int item = 0; item < network.itemCount(); item++) {
            if (network.isEdge(item) && !causes.isCoupledWithPrevious(item)) {
                int a = network.tail(item) + 1;
                int b = network.head(item) + 1;
                linked[a][b] += apart[a][b] * causes.ownProbability(item, true);
                apart[a][b] *= causes.ownProbability(item, false);
                linked[b][a] = linked[a][b];
                apart[b][a] = apart[a][b];
            }
        }
        apartFromLower = new double[size][];
        apartFromUpper = new double[size][];
        Arrays.setAll(apartFromLower, vertex -> products(apart[vertex], 0, half));
        Arrays.setAll(apartFromUpper, vertex -> products(apart[vertex], half, size));
        connected = allowance.budget().doubles(1L << size);
    }

    /** Returns the work, which is infinite if the method does not apply. */
    static double work(Causes causes) {
        Network network = causes.network;
        boolean applies = network.vertexCount() <= Tuning.MAX_SUBSET_VERTICES
                && causes.isTwoWay()
                && causes.variableCount() == 0
                && IntStream.range(0, network.itemCount())
                        .noneMatch(item -> network.kind(item) == Network.Kind.MARK && network.condition(item) != Circuit.TRUE);
        return applies
                ? Tuning.WORK_PER_SUBSET_PAIR * (Math.pow(3, network.vertexCount()) + Math.scalb(1.0 + network.vertexCount() + network.answerCount(), network.vertexCount()))
                : Double.POSITIVE_INFINITY;
    }

    static BoundsArray solve(Causes causes, Allowance allowance) {
        SubsetRecurrence recurrence = new SubsetRecurrence(causes, allowance);
        double[] attached = allowance.budget().doubles(recurrence.connected.length);
        double[] scratch = allowance.budget().doubles(recurrence.connected.length);
        for (int first = recurrence.size - 1; first >= 0; first--) {
            recurrence.connectTo(first, attached, scratch);
        }
        return recurrence.answers();
    }

    private static double[] products(double[] factors, int from, int to) {
        double[] products = new double[1 << to - from];
        products[0] = 1;
        for (int set = 1; set < products.length; set++) {
            products[set] = products[set & set - 1] * factors[from + Integer.numberOfTrailingZeros(set)];
        }
        return products;
    }

    private double apartFrom(int vertex, int set) {
        return apartFromLower[vertex][set & (1 << half) - 1] * apartFromUpper[vertex][set >>> half];
    }

    /** Fills in the sets that have this first vertex. Those of later vertices are known. */
    private void connectTo(int first, double[] attached, double[] scratch) {
        connected[1 << first] = 1;
        for (int next = size - 1; next > first; next--) {
            int later = (1 << size) - (2 << next);
            for (int rest = 0; rest <= later; rest += 2 << next) {
                int part = rest | 1 << next;
                attached[part] = attached[rest] + apartFrom(first, rest) * linked[first][next];
                if (connected[part] * attached[part] != 0) {
                    addPart(1 << first, part, later & ~rest, connected[part] * attached[part], scratch);
                }
            }
        }
    }

    /** Puts a part beside each subset of the free vertices, whose own parts all hang from the root. */
    private void addPart(int root, int part, int free, double weight, double[] apartFromPart) {
        for (int left = free; left != 0; left &= left - 1) {
            apartFromPart[left & -left] = apartFrom(Integer.numberOfTrailingZeros(left), part);
        }
        apartFromPart[0] = 1;
        int others = 0;
        do {
            apartFromPart[others] = apartFromPart[others & others - 1] * apartFromPart[others & -others];
            connected[root | part | others] += weight * apartFromPart[others] * connected[root | others];
            others = others - free & free;
        } while (others != 0);
        allowance.spend(Tuning.WORK_PER_SUBSET_PAIR * (1 << Integer.bitCount(free)));
    }

    private BoundsArray answers() {
        int[] marked = new int[network.verdicts.flagCount];
        int always = 0;
        IntArrayList probes = new IntArrayList();
        for (int item = 0; item < network.itemCount(); item++) {
            if (network.kind(item) == Network.Kind.PROBE) {
                probes.add(item);
            } else if (network.kind(item) == Network.Kind.MARK) {
                marked[network.head(item)] |= 1 << network.tail(item) + 1;
                always |= network.tail(item) == Network.SOURCE ? network.flagBit(item) : 0;
            }
        }
        // By verdict: the mass of all worlds, and for each vertex with a probe, of those where it is reached and where it is not.
        double[] total = new double[3];
        double[][] inside = new double[size][6];
        double[][] outside = new double[size][3];
        for (int set = 1; set < connected.length; set += 2) {
            double mass = connected[set];
            for (int left = connected.length - 1 & ~set; left != 0; left &= left - 1) {
                mass *= apartFrom(Integer.numberOfTrailingZeros(left), set);
            }
            int flags = always | flagsOf(set, marked);
            int verdict = network.verdicts.of(flags, 0);
            total[verdict] += mass;
            for (int vertex = 0; vertex < size && !probes.isEmpty(); vertex++) {
                if ((set >>> vertex & 1) == 0) {
                    outside[vertex][verdict] += mass;
                } else {
                    inside[vertex][verdict] += mass;
                    inside[vertex][3 + network.verdicts.of(flags | 1 << network.probeFlag(), 0)] += mass;
                }
            }
            allowance.budget().tick(set);
        }
        BoundsArray results = new BoundsArray(network.resultCount(), allowance.budget());
        results.set(0, withUnderflow(verdict -> total[verdict]));
        for (int probe : probes) {
            int vertex = network.tail(probe) + 1;
            results.set(network.head(probe), withUnderflow(verdict -> outside[vertex][verdict]
                    + causes.ownProbability(probe, false) * inside[vertex][verdict]
                    + causes.ownProbability(probe, true) * inside[vertex][3 + verdict]));
        }
        return results;
    }

    private int flagsOf(int reached, int[] marked) {
        int flags = 0;
        for (int flag = 0; flag < marked.length; flag++) {
            boolean isMissed = (network.verdicts.missed >>> flag & 1) != 0;
            flags |= (marked[flag] & (isMissed ? ~reached : reached)) != 0 ? 1 << flag : 0;
        }
        return flags;
    }

    /** The gap stands for whatever was too small for a double. */
    private static Bounds withUnderflow(IntToDoubleFunction massOfVerdict) {
        return Bounds.of(massOfVerdict.applyAsDouble(Verdicts.HOLDS), massOfVerdict.applyAsDouble(Verdicts.FAILS), StepRunner.FLOOR);
    }
}
