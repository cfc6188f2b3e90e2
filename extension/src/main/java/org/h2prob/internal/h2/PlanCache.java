package org.h2prob.internal.h2;

import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.h2.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * One session's plans, by their text and the kinds of their values. All sessions together keep a bounded size.
 *
 * <p>A plan refers to its session and so to the whole database. So the list that all sessions share holds them weakly.
 */
final class PlanCache {
    private static final int MAX_PLANS = 32;
    private static final long MAX_BYTES =
            Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 16);

    /** The entries of all sessions, oldest first. It is the lock for itself and for {@link #totalBytes}. */
    private static final Set<Share> SHARES = new LinkedHashSet<>();

    private static long totalBytes;

    private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

    /** A query's text, with a character for the kind of each value. */
    record Key(String sql, String kinds, boolean isForStatistics) {
        Key forStatistics() {
            return new Key(sql, kinds, true);
        }

        static Key of(String sql, Value[] values) {
            char[] kinds = new char[values.length];
            for (int i = 0; i < kinds.length; i++) {
                kinds[i] = (char) values[i].getValueType();
            }
            return new Key(sql, new String(kinds), false);
        }
    }

    /** The place of one plan. It is empty while the plan is in use, and after any session has evicted it. */
    private static final class Entry {
        final AtomicReference<@Nullable Plan> plan = new AtomicReference<>();
        final Share share = new Share(this);
    }

    /** An entry's part of the total. */
    private static final class Share extends WeakReference<Entry> {
        volatile long bytes;

        Share(Entry entry) {
            super(entry);
        }
    }

    /** Takes a plan out, since it holds the values of parameters and so serves one use at a time. */
    @Nullable
    Plan borrow(Key key) {
        Entry entry = entries.get(key);
        return entry == null ? null : entry.plan.getAndSet(null);
    }

    void giveBack(Key key, Plan plan) {
        long bytes = plan.bytes();
        if (bytes > MAX_BYTES / 4) {
            return;
        }
        Entry entry = entries.computeIfAbsent(key, unused -> new Entry());
        entry.plan.set(plan);
        if (entry.share.bytes != bytes) {
            resize(entry.share, bytes);
            entries.values().removeIf(other -> other.share.bytes == 0);
        }
        if (entries.size() > MAX_PLANS) {
            Iterator<Entry> oldest = entries.values().iterator();
            resize(oldest.next().share, 0);
            oldest.remove();
        }
    }

    void clear() {
        entries.values().forEach(entry -> resize(entry.share, 0));
        entries.clear();
    }

    /** Gives an entry another size, and evicts the oldest entries of any session until the total fits. */
    private static void resize(Share share, long bytes) {
        synchronized (SHARES) {
            SHARES.remove(share);
            totalBytes += bytes - share.bytes;
            share.bytes = bytes;
            if (bytes > 0) {
                SHARES.add(share);
            }
            for (Iterator<Share> oldest = SHARES.iterator(); totalBytes > MAX_BYTES; oldest.remove()) {
                Share evicted = oldest.next();
                totalBytes -= evicted.bytes;
                evicted.bytes = 0;
                Entry entry = evicted.get();
                if (entry != null) {
                    entry.plan.set(null);
                }
            }
        }
    }
}
