package org.h2prob.lineage.internal.route.network;

import java.util.Arrays;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * The distribution of the set that vertex 0 reaches over independent two-way links. It takes 3^k steps for k vertices, where there are far more
 * partitions.
 *
 * <p>The set S is reached if it is connected and no link leaves it. And S is connected if, without its first vertex, it falls into connected parts
 * that each have a link to that vertex and none to each other. Splitting off the part with the next vertex gives a recurrence. Unlike the usual one, it
 * subtracts nothing, so rare answers keep their digits.
 */
final class ConnectedSets {
    private final Allowance allowance;
    private final int size;
    private final int half;
    private final double[][] linked;

    /** For each vertex, the probability of no link to a subset of the lower half of the vertices, or of the upper. */
    private final double[][] apartFromLower;

    private final double[][] apartFromUpper;

    /** For each set, the probability that the links within it connect it. */
    private final double[] connected;

    private ConnectedSets(double[][] linked, double[][] apart, Allowance allowance) {
        this.allowance = allowance;
        this.linked = linked;
        size = linked.length;
        half = size / 2;
        apartFromLower = new double[size][];
        apartFromUpper = new double[size][];
        Arrays.setAll(apartFromLower, vertex -> products(apart[vertex], 0, half));
        Arrays.setAll(apartFromUpper, vertex -> products(apart[vertex], half, size));
        connected = allowance.budget().doubles(1L << size);
    }

    /** Takes for each pair the probability of some link and that of none. Only the entries of sets with vertex 0 mean anything. */
    static double[] reached(double[][] linked, double[][] apart, Allowance allowance) {
        ConnectedSets sets = new ConnectedSets(linked, apart, allowance);
        double[] masses = sets.connected;
        double[] attached = allowance.budget().doubles(masses.length);
        double[] scratch = allowance.budget().doubles(masses.length);
        for (int first = sets.size - 1; first >= 0; first--) {
            sets.connectTo(first, attached, scratch);
        }
        for (int set = 1; set < masses.length; set += 2) {
            for (int left = (masses.length - 1) & ~set; left != 0; left &= left - 1) {
                masses[set] *= sets.apartFrom(Integer.numberOfTrailingZeros(left), set);
            }
            allowance.budget().tick(set);
        }
        return masses;
    }

    private static double[] products(double[] factors, int from, int to) {
        double[] products = new double[1 << (to - from)];
        products[0] = 1;
        for (int set = 1; set < products.length; set++) {
            products[set] = products[set & (set - 1)] * factors[from + Integer.numberOfTrailingZeros(set)];
        }
        return products;
    }

    private double apartFrom(int vertex, int set) {
        return apartFromLower[vertex][set & ((1 << half) - 1)] * apartFromUpper[vertex][set >>> half];
    }

    /** Fills in the sets that have this first vertex. Those of later vertices are known. */
    private void connectTo(int first, double[] attached, double[] scratch) {
        connected[1 << first] = 1;
        for (int next = size - 1; next > first; next--) {
            int later = (1 << size) - (2 << next);
            for (int rest = 0; rest <= later; rest += 2 << next) {
                int part = rest | (1 << next);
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
            apartFromPart[others] = apartFromPart[others & (others - 1)] * apartFromPart[others & -others];
            connected[root | part | others] += weight * apartFromPart[others] * connected[root | others];
            others = (others - free) & free;
        } while (others != 0);
        allowance.spend(Tuning.WORK_PER_SUBSET_PAIR * (1 << Integer.bitCount(free)));
    }
}
