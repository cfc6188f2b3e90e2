package org.h2prob.lineage.internal.route.recursion;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Placement;

/**
 * The second half of Gaussian elimination: a vertex is reached if the source or a reached boundary vertex led to it when
 * it was eliminated. That gives every vertex a literal with O(k) more gates each.
 */
final class BackSubstitution {
    private final Placement.Recorder placement;
    private final Budget budget;

    /** For each vertex eliminated: pairs of a boundary vertex and a literal, their number, the vertex and its bag. */
    private int[] trail = new int[16];

    private int length;

    BackSubstitution(Placement.Recorder placement, Budget budget) {
        this.placement = placement;
        this.budget = budget;
    }

    /** Notes what leads to a boundary vertex that is about to be eliminated. */
    void record(BoundaryPaths boundary, int index) {
        trail = budget.grow(trail, length + 2L * boundary.size() + 3);
        int count = 0;
        for (int i = 0; i < boundary.size(); i++) {
            if (boundary.leads(i, index) != Circuit.FALSE) {
                trail[length++] = boundary.vertex(i);
                trail[length++] = boundary.leads(i, index);
                count++;
            }
        }
        trail[length++] = count;
        trail[length++] = boundary.vertex(index);
        trail[length++] = placement.bag();
    }

    /** Returns the literal of each vertex. The source has the number after the last. */
    int[] solve(int source, Circuit.Builder gates) {
        int[] reached = budget.ints(source + 1L);
        reached[source] = Circuit.TRUE;
        int[] ways = new int[16];
        int end = length;
        while (end > 0) {
            int bag = trail[--end];
            int vertex = trail[--end];
            int count = trail[--end];
            ways = budget.grow(ways, count);
            for (int i = 0; i < count; i++, end -= 2) {
                ways[i] = gates.and(reached[trail[end - 2]], trail[end - 1]);
            }
            reached[vertex] = gates.orRange(ways, 0, count);
            placement.placeIn(bag);
        }
        return reached;
    }
}
