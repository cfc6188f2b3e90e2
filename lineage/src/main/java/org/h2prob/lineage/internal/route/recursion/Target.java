package org.h2prob.lineage.internal.route.recursion;

import java.util.Arrays;
import org.h2prob.compiler.Circuit;

/**
 * A literal of the draft that says: some vertex whose weight is true is reached, or else {@code otherwise} is true.
 *
 * @param missed whether it says "is not reached" instead
 * @param weights a literal of the draft for each vertex of the graph at hand, false for most
 */
record Target(int literal, boolean missed, int[] weights, int otherwise) {
    boolean hasSeveralVertices() {
        return Arrays.stream(weights).filter(weight -> weight != Circuit.FALSE).count() > 1;
    }
}
