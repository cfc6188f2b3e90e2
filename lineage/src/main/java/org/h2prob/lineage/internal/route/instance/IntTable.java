package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/** A map from ints below a bound to ints other than 0: an array, unless that would be far larger than its contents. */
final class IntTable {
    private final int[] direct;
    private final @Nullable Int2IntOpenHashMap hashed;

    IntTable(int bound, long mostKeys, Budget budget) {
        boolean isDirect = bound <= 16 * mostKeys + 1024;
        direct = budget.ints(isDirect ? bound : 0);
        budget.reserve(isDirect ? 0 : 64 * mostKeys);
        hashed = isDirect ? null : new Int2IntOpenHashMap();
    }

    /** Returns the value of a key, or 0. */
    int get(int key) {
        return hashed == null ? direct[key] : hashed.get(key);
    }

    void put(int key, int value) {
        if (hashed == null) {
            direct[key] = value;
        } else {
            hashed.put(key, value);
        }
    }
}
