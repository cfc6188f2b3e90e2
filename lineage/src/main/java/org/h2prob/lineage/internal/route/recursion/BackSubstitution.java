package org.h2prob.lineage.internal.route.recursion;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.Placement;

/**
 * The second half of Gaussian elimination: a vertex is reached if the source or a reached boundary vertex led to it when
 * it was eliminated. That gives every vertex a literal with O(k) more gates each.
 */
final class BackSubstitution {
    private final Placement.Recorder placement;
    private final Budget budget;

    /** For each vertex eliminated: pairs of a boundary vertex and a literal, their number, the vertex and its bag. */
    private final IntVector trail;

    BackSubstitution(Placement.Recorder placement, Budget budget) {
        this.placement = placement;
        this.budget = budget;
        trail = new IntVector(budget);
    }

    /** Notes what leads to a boundary vertex that is about to be eliminated. */
    void record(BoundaryPaths boundary, int index) {

        int count = 0;
        for (int i = 0; i < boundary.size(); i++) {
            if (boundary.leads(i, index) != Circuit.FALSE) {
                trail.add(boundary.vertex(i));
                trail.add(boundary.leads(i, index));
                count++;
            }
        }
        trail.add(count);
        trail.add(boundary.vertex(index));
        trail.add(placement.bag());
    }

    /** Returns the literal of each vertex. The source has the number after the last. */
    int[] solve(int source, Circuit.Builder gates) {
        int[] reached = budget.ints(source + 1L);
        reached[source] = Circuit.TRUE;
        IntVector ways = new IntVector(budget);
        while (!trail.isEmpty()) {
            int bag = trail.pop();
            int vertex = trail.pop();
            ways.clear();
            for (int count = trail.pop(); count > 0; count--) {
                int literal = trail.pop();
                ways.add(gates.and(reached[trail.pop()], literal));
            }
            reached[vertex] = gates.orRange(ways.array(), 0, ways.size());
            placement.placeIn(bag);
        }
        return reached;
    }
}
