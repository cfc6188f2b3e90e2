package org.h2prob.lineage.internal.route.recursion.draft;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.DisjointSets;

/**
 * Groups the vertices that stand for one place in the data, so that they are eliminated together.
 *
 * <p>Two recursions over one network, or one from two starts that it keeps apart, give two copies of it. The copies read
 * the same facts, so the circuit is narrow only if it goes through both in step. Vertices are taken for copies of one place if the same
 * literals leave them. A wrong guess costs width, and never correctness.
 *
 * @param groups the group of each vertex
 * @param componentCount the number of connected components of the graph
 */
public record NetworkCopies(int count, int[] groups, int componentCount) {
    /** More copies than this are too wide together, and are more likely to be compiled one by one. */
    private static final int MAX_COPIES = 4;

    private static final int BYTES_PER_ENTRY = 48;

    public static NetworkCopies of(Links links, int vertexCount, Budget budget) {
        int[] groups = budget.ints(vertexCount);
        DisjointSets components = new DisjointSets(vertexCount, budget);
        for (int link = 0; link < links.count(); link++) {
            components.unite(links.end(link, 0), links.end(link, 1));
            budget.tick(link);
        }
        int componentCount = components.count();
        if (componentCount < 2) {
            Arrays.setAll(groups, vertex -> vertex);
            return new NetworkCopies(vertexCount, groups, componentCount);
        }
        try (Budget scope = budget.scope()) {
            scope.reserve((long) BYTES_PER_ENTRY * vertexCount);
            long[] signatures = signatures(links, vertexCount, scope);
            Long2IntOpenHashMap sizes = new Long2IntOpenHashMap();
            Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
            for (long signature : signatures) {
                sizes.addTo(signature, 1);
            }
            budget.check();
            int count = 0;
            for (int vertex = 0; vertex < vertexCount; vertex++) {
                long signature = signatures[vertex];
                int size = sizes.get(signature);
                boolean tied = signature != 0 && size > 1 && size <= MAX_COPIES;
                groups[vertex] = tied ? numbers.getOrDefault(signature, count) : count;
                if (groups[vertex] == count && tied) {
                    numbers.put(signature, count);
                }
                count = Math.max(count, groups[vertex] + 1);
                budget.tick(vertex);
            }
            return new NetworkCopies(count, groups, componentCount);
        }
    }

    private static long[] signatures(Links links, int vertexCount, Budget budget) {
        long[] signatures = budget.longs(vertexCount);
        for (int link = 0; link < links.count(); link++) {
            for (int side = 0; side < 2; side++) {
                if (links.from(link, side) > Circuit.TRUE) {
                    signatures[links.end(link, side)] += HashCommon.murmurHash3((long) links.from(link, side));
                }
            }
        }
        return signatures;
    }
}
