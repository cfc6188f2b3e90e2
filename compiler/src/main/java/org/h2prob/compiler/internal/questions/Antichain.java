package org.h2prob.compiler.internal.questions;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A list of sets, given in an order in which subsets come first, that keeps only the minimal ones. */
final class Antichain {
    private final List<int[]> sets = new ArrayList<>(1);

    /** Each set under one of its members: the one with the fewest sets so far, so that a hub's list stays short. */
    private final Int2ObjectOpenHashMap<IntArrayList> byMember = new Int2ObjectOpenHashMap<>(1);

    int size() {
        return sets.size();
    }

    int[] get(int index) {
        return sets.get(index);
    }

    /** Adds a sorted, non-empty set unless it contains an earlier one, and returns whether it did. */
    boolean add(int[] set) {
        int rarest = set[0];
        int fewest = Integer.MAX_VALUE;
        for (int member : set) {
            IntArrayList filed = byMember.get(member);
            int count = filed == null ? 0 : filed.size();
            for (int i = 0; filed != null && i < count; i++) {
                if (contains(set, sets.get(filed.getInt(i)))) {
                    return false;
                }
            }
            if (count < fewest) {
                fewest = count;
                rarest = member;
            }
        }
        byMember.computeIfAbsent(rarest, member -> new IntArrayList(1)).add(sets.size());
        sets.add(set);
        return true;
    }

    private static boolean contains(int[] set, int[] subset) {
        int at = 0;
        for (int i = 0; i < subset.length && at >= 0; i++) {
            at = Arrays.binarySearch(set, at, set.length, subset[i]);
        }
        return at >= 0;
    }
}
