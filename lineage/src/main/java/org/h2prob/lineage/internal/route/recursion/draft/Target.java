package org.h2prob.lineage.internal.route.recursion.draft;

import java.util.Arrays;
import org.h2prob.compiler.Circuit;

/**
 * A literal of the draft that says: some vertex whose condition is true is reached, or else {@code otherwise} is true.
 *
 * @param missed whether it says "is not reached" instead
 * @param conditions a literal of the draft for each vertex of the graph at hand, false for most
 */
public record Target(int literal, boolean missed, int[] conditions, int otherwise) {
    public boolean hasSeveralVertices() {
        return Arrays.stream(conditions)
                        .filter(condition -> condition != Circuit.FALSE)
                        .count()
                > 1;
    }
}
