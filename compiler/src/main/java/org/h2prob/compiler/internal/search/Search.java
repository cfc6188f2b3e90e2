package org.h2prob.compiler.internal.search;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Depth-first search with components and a cache (Bacchus, Dalmao and Pitassi, "Algorithms and Complexity Results for
 * #SAT and Bayesian Inference"). What is searched, and what is made of it, is up to the {@link Component}s.
 */
public final class Search<V> {
    private static final int BYTES_PER_FRAME = 256;

    private final ComponentCache<V> cache;
    private final Allowance allowance;
    private final Budget budget;

    /** The components under way, and the cache's mark from when each entered its branch. */
    private final ArrayList<Component<V>> path = new ArrayList<>();

    private final LongArrayList marks = new LongArrayList();
    private long pathBytes;
    private long reserved;

    /** The cache lasts as long as the allowance's budget, and serves every run. */
    public Search(Allowance allowance) {
        this.allowance = allowance;
        budget = allowance.budget();
        cache = new ComponentCache<>(budget);
    }

    /** Returns the value of a whole problem, which has at least one branch; or null if the allowance runs out first. */
    public @Nullable V run(Component<V> whole) {
        open(whole);
        while (allowance.trySpend(Tuning.SEARCH_WORK_PER_STEP)) {
            int top = path.size() - 1;
            Component<V> current = path.get(top);
            Component<V> part = current.nextPart();
            if (part != null) {
                V cached = cache.get(part.key());
                if (cached != null && part.accepts(cached)) {
                    current.addPart(cached);
                } else {
                    open(part);
                }
                continue;
            }
            if (!current.leaveBranch()) {
                cache.forgetSince(marks.getLong(top));
            }
            marks.set(top, cache.mark());
            if (!current.enterBranch()) {
                V value = close();
                if (top == 0) {
                    return value;
                }
                cache.put(current.key(), value);
                path.get(top - 1).addPart(value);
            }
        }
        return null;
    }

    private void open(Component<V> component) {
        pathBytes += bytes(component);
        if (pathBytes > reserved) {
            budget.reserve(2 * pathBytes - reserved);
            reserved = 2 * pathBytes;
        }
        path.add(component);
        marks.add(cache.mark());
        boolean hasBranch = component.enterBranch();
        assert hasBranch;
    }

    private V close() {
        Component<V> component = path.remove(path.size() - 1);
        marks.popLong();
        pathBytes -= bytes(component);
        return component.value();
    }

    private static long bytes(Component<?> component) {
        return BYTES_PER_FRAME + 2L * Integer.BYTES * component.key().length;
    }
}
