package org.h2prob.lineage.internal.bags;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The partial matches that some world has below a point of the walk, and the gate that says in which worlds. Matches
 * with equal definitions share a gate, and gate 0 is always true. Equal shapes are one object.
 */
final class Shape {
    final int[] matches;
    final int[] gates;
    final int gateCount;

    /** The operations from this shape that have been met, by their arguments. */
    final Long2ObjectOpenHashMap<Operation> operations = new Long2ObjectOpenHashMap<>(2);

    Shape(int[] matches, int[] gates, int gateCount) {
        this.matches = matches;
        this.gates = gates;
        this.gateCount = gateCount;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shape shape
                && Arrays.equals(matches, shape.matches)
                && Arrays.equals(gates, shape.gates);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(matches) + Arrays.hashCode(gates);
    }
}
