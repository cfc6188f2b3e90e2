package org.h2prob.compiler.internal.cnf;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** A map from short int sequences, stored as variable-length differences, to the nodes compiled for them. */
final class NodeCache {
    static final int UNKNOWN = -1;

    private final Budget budget;
    private byte[] keys = new byte[256];
    private int[] starts = new int[17];
    private int[] hashes = new int[16];
    private int[] nodes = new int[16];

    /** Open addressing; a slot holds an entry plus one. */
    private int[] table = new int[32];

    private int size;

    NodeCache(Budget budget) {
        this.budget = budget;
    }

    /** Returns the entry for a range of values, adding it with an {@link #UNKNOWN} node if it is new. */
    int entry(int[] values, int from, int to) {
        int start = starts[size];
        keys = budget.grow(keys, start + 5L * (to - from));
        int end = start;
        int hash = 0;
        for (int i = from, previous = 0; i < to; previous = values[i++]) {
            hash = HashCommon.mix(hash + values[i] + 1);
            int rest = values[i] - previous;
            for (; rest >>> 7 != 0; rest >>>= 7) {
                keys[end++] = (byte) (rest | 0x80);
            }
            keys[end++] = (byte) rest;
        }
        int slot = hash & (table.length - 1);
        for (; table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
            int entry = table[slot] - 1;
            if (hashes[entry] == hash && Arrays.equals(keys, starts[entry], starts[entry + 1], keys, start, end)) {
                return entry;
            }
        }
        starts = budget.grow(starts, size + 2L);
        hashes = budget.grow(hashes, size + 1L);
        nodes = budget.grow(nodes, size + 1L);
        starts[size + 1] = end;
        hashes[size] = hash;
        nodes[size] = UNKNOWN;
        table[slot] = ++size;
        if (2 * size > table.length) {
            rehash();
        }
        return size - 1;
    }

    int node(int entry) {
        return nodes[entry];
    }

    void put(int entry, int node) {
        nodes[entry] = node;
    }

    private void rehash() {
        long oldBytes = (long) Integer.BYTES * table.length;
        table = budget.ints(2L * table.length);
        budget.release(oldBytes);
        for (int entry = 0; entry < size; entry++) {
            int slot = hashes[entry] & (table.length - 1);
            while (table[slot] != 0) {
                slot = (slot + 1) & (table.length - 1);
            }
            table[slot] = entry + 1;
        }
    }
}
