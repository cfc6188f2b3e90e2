package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/** An int for each node of a circuit, 0 at first. Its cost goes by the nodes that are set, and not by the circuit. */
public final class NodeMap {
    private static final int PAGE_BITS = 8;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;

    private final Budget budget;
    private int[] @Nullable [] pages = new int[1][];

    public NodeMap(Budget budget) {
        this.budget = budget;
    }

    public int get(int node) {
        int[] page = node >> PAGE_BITS < pages.length ? pages[node >> PAGE_BITS] : null;
        return page == null ? 0 : page[node & (PAGE_SIZE - 1)];
    }

    public void set(int node, int value) {
        if (node >> PAGE_BITS >= pages.length) {
            pages = Arrays.copyOf(pages, Math.max(2 * pages.length, (node >> PAGE_BITS) + 1));
        }
        int[] page = pages[node >> PAGE_BITS];
        if (page == null) {
            page = budget.ints(PAGE_SIZE);
            pages[node >> PAGE_BITS] = page;
        }
        page[node & (PAGE_SIZE - 1)] = value;
    }

    /** Passes on the nodes that are set, in ascending order. */
    void forEach(IntConsumer action) {
        for (int index = 0; index < pages.length; index++) {
            int[] page = pages[index];
            for (int i = 0; page != null && i < PAGE_SIZE; i++) {
                if (page[i] != 0) {
                    action.accept((index << PAGE_BITS) + i);
                }
            }
        }
    }
}
