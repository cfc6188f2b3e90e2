package org.h2prob.compiler.internal.cnf.pswidth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * Orders rows, row 0 first, so that given sets of rows are consecutive and each ends with a given subset (Capelli,
 * Theorem 2.10).
 *
 * <p>The thesis builds a PQ-tree. This refines an ordered partition instead. A set that meets two classes has only one
 * way to be consecutive, so it is applied and forgotten. When no such set is left, the classes are independent of each
 * other, and a row is tried at the front of one. If that leads to no conflict, what remains is a part of the original
 * problem, so the choice never has to be taken back.
 *
 * <pre>
 * The sets {0, 2}, {2, 3} and {1, 3}, with any row last in each, have the one order 0, 2, 3, 1
 * </pre>
 */
final class JoinPath {
    /** The rows must be consecutive, and those of the suffix, a subset, must come last. */
    record Span(int[] rows, int[] suffix) {}

    private final int[] order;
    private final int[] positions;

    /** For each row, the first position of its class. */
    private final int[] classes;

    /** For the first position of a class, the position after its last. */
    private final int[] ends;

    private List<Span> open;

    private JoinPath(int[] order, int[] positions, int[] classes, int[] ends, List<Span> open) {
        this.order = order;
        this.positions = positions;
        this.classes = classes;
        this.ends = ends;
        this.open = open;
    }

    /** Returns the rows in order, or null if there is no such order. */
    static int @Nullable [] find(int rowCount, List<Span> spans, Budget budget) {
        int[] identity = IntStream.range(0, rowCount).toArray();
        JoinPath whole = new JoinPath(identity, identity.clone(), new int[rowCount], new int[rowCount], spans);
        whole.ends[0] = rowCount;
        JoinPath path = whole.withFirst(0);
        while (path != null && !path.open.isEmpty()) {
            int start = path.classes[path.open.get(0).rows[0]];
            JoinPath refined = null;
            for (int i = start; i < path.ends[start] && refined == null; i++) {
                budget.check();
                refined = path.withFirst(path.order[i]);
            }
            path = refined;
        }
        return path == null ? null : path.order;
    }

    /** Returns a copy with the row at the front of its class and all that this forces, or null on a conflict. */
    private @Nullable JoinPath withFirst(int row) {
        JoinPath copy = new JoinPath(order.clone(), positions.clone(), classes.clone(), ends.clone(), open);
        copy.split(classes[row], new int[] {row}, true);
        for (int before = Integer.MAX_VALUE; copy.open.size() < before; ) {
            before = copy.open.size();
            List<Span> undecided = new ArrayList<>();
            for (Span span : copy.open) {
                if (copy.firstClass(span.rows) != copy.lastClass(span.rows)) {
                    if (!copy.apply(span)) {
                        return null;
                    }
                } else if (span.rows.length > 1) {
                    undecided.add(span);
                }
            }
            copy.open = undecided;
        }
        return copy;
    }

    private boolean apply(Span span) {
        split(firstClass(span.rows), span.rows, false);
        split(lastClass(span.rows), span.rows, true);
        split(firstClass(span.suffix), span.suffix, false);
        int end = ends[lastClass(span.rows)];
        return end - firstClass(span.rows) == span.rows.length && end - firstClass(span.suffix) == span.suffix.length;
    }

    /** Makes those of the rows that are in a class a class of their own, before or after the rest. */
    private void split(int start, int[] rows, boolean toFront) {
        int end = ends[start];
        int border = toFront ? start : end;
        for (int row : rows) {
            if (classes[row] == start) {
                int target = toFront ? border++ : --border;
                int displaced = order[target];
                order[positions[row]] = displaced;
                positions[displaced] = positions[row];
                order[target] = row;
                positions[row] = target;
            }
        }
        if (border > start && border < end) {
            ends[start] = border;
            ends[border] = end;
            for (int i = border; i < end; i++) {
                classes[order[i]] = border;
            }
        }
    }

    private int firstClass(int[] rows) {
        return Arrays.stream(rows).map(row -> classes[row]).min().orElseThrow();
    }

    private int lastClass(int[] rows) {
        return Arrays.stream(rows).map(row -> classes[row]).max().orElseThrow();
    }
}
