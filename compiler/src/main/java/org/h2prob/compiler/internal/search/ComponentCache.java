package org.h2prob.compiler.internal.search;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * The values of components, by their whole keys, in bounded memory.
 *
 * <p>Entries go into the younger of two generations. When that is full, the older is dropped, and with it all that was
 * not looked up meanwhile. Keys are stored as differences of a variable length, which mostly take one byte.
 */
final class ComponentCache<V> {
    /** For a link, a start, a hash, a slot, a reference and the value behind it. */
    private static final int BYTES_PER_ENTRY = 72;

    private static final int FIRST_BYTES = 1 << 14;
    private static final int MAX_BYTES = 1 << 29;

    /** Arrays double, there are two generations, and the search needs room too. */
    private static final int HEADROOM = 4;

    private final Budget budget;
    private Generation<V> young = new Generation<>(0);
    private Generation<V> old = new Generation<>(0);

    /** What a generation may hold. It doubles for as long as the budget has room. */
    private long capacity = FIRST_BYTES;

    /** The key in hand, packed. */
    private byte[] packed = new byte[64];

    private int length;
    private int hash;

    /** A hash table whose chains have the latest entry first, so that entries can be taken back in order. */
    private static final class Generation<V> {
        /** How many entries the generations before this one have had. */
        long first;

        byte[] keys = new byte[64];
        int[] starts = new int[17];
        int[] hashes = new int[16];

        /** Both hold an entry plus one. */
        int[] links = new int[16];

        int[] heads = new int[16];
        final ArrayList<V> values = new ArrayList<>();

        Generation(long first) {
            this.first = first;
        }

        long bytes() {
            return starts[values.size()] + (long) BYTES_PER_ENTRY * values.size();
        }

        @Nullable
        V find(byte[] key, int length, int hash) {
            for (int entry = heads[hash & (heads.length - 1)] - 1; entry >= 0; entry = links[entry] - 1) {
                if (hashes[entry] == hash && Arrays.equals(keys, starts[entry], starts[entry + 1], key, 0, length)) {
                    return values.get(entry);
                }
            }
            return null;
        }

        void add(byte[] key, int length, int hash, V value) {
            int entry = values.size();
            if (entry == hashes.length) {
                starts = Arrays.copyOf(starts, 2 * entry + 1);
                hashes = Arrays.copyOf(hashes, 2 * entry);
                links = new int[2 * entry];
                heads = new int[2 * entry];
                IntStream.range(0, entry).forEach(this::link);
            }
            starts[entry + 1] = starts[entry] + length;
            if (starts[entry + 1] > keys.length) {
                keys = Arrays.copyOf(keys, starts[entry + 1] + starts[entry + 1] / 2);
            }
            System.arraycopy(key, 0, keys, starts[entry], length);
            hashes[entry] = hash;
            values.add(value);
            link(entry);
        }

        private void link(int entry) {
            int slot = hashes[entry] & (heads.length - 1);
            links[entry] = heads[slot];
            heads[slot] = entry + 1;
        }

        void forgetSince(long mark) {
            for (int entry = values.size() - 1; entry >= 0 && first + entry >= mark; entry--) {
                heads[hashes[entry] & (heads.length - 1)] = links[entry];
                values.remove(entry);
            }
        }
    }

    ComponentCache(Budget budget) {
        this.budget = budget;
    }

    @Nullable
    V get(int[] key) {
        pack(key);
        V value = young.find(packed, length, hash);
        if (value == null) {
            value = old.find(packed, length, hash);
            if (value != null) {
                add(value);
            }
        }
        return value;
    }

    /** A later value for a key hides the earlier one. */
    void put(int[] key, V value) {
        pack(key);
        add(value);
    }

    /** Returns a point to which {@link #forgetSince} can go back. */
    long mark() {
        return young.first + young.values.size();
    }

    void forgetSince(long mark) {
        young.forgetSince(mark);
        old.forgetSince(mark);
        young.first = Math.min(young.first, mark);
    }

    private void add(V value) {
        if (young.bytes() + length > capacity) {
            if (capacity < MAX_BYTES && budget.allows(HEADROOM * capacity)) {
                budget.reserve(3 * capacity);
                capacity *= 2;
            } else {
                old = young;
                young = new Generation<>(old.first + old.values.size());
            }
        }
        young.add(packed, length, hash, value);
    }

    private void pack(int[] key) {
        packed = budget.grow(packed, 5L * key.length);
        byte[] bytes = packed;
        int end = 0;
        int previous = 0;
        long sum = 0;
        for (int value : key) {
            sum = 0x9E3779B97F4A7C15L * sum + value + 1;
            int difference = value - previous;
            int rest = difference << 1 ^ difference >> 31;
            for (; rest >>> 7 != 0; rest >>>= 7) {
                bytes[end++] = (byte) (rest | 0x80);
            }
            bytes[end++] = (byte) rest;
            previous = value;
        }
        length = end;
        hash = (int) HashCommon.mix(sum);
    }
}
