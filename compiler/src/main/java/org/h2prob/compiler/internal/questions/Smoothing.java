package org.h2prob.compiler.internal.questions;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Makes a decomposable circuit smooth over all its variables, keeping determinism.
 *
 * <p>An element that lacks variables of its gate is conjoined with a tautology over them. The variables are put in an
 * order in which a gate's are mostly adjacent, so sets are short lists of intervals, and the tautology over an interval
 * is O(log n) nodes of one shared segment tree. With a vtree, every set can be widened to one interval, which bounds the
 * whole by O(size × log n) (after Shih, Van den Broeck, Beame and Amarilli, "Smoothing Structured Decomposable
 * Circuits"). Without one, the worst case is O(size × n).
 *
 * <pre>
 * a ∨ (¬a ∧ b)   becomes   (a ∧ (b ∨ ¬b)) ∨ (¬a ∧ b)
 * </pre>
 */
public final class Smoothing {
    private final Nnf nnf;
    private final boolean structured;
    private final Budget scope;
    private final NnfBuilder builder;

    /** The variable at each position. */
    private final int[] order;

    private int placed;

    /** The tautology of each node of the segment tree, once it is made. Position i is node n + i. */
    private final int[] segments;

    /** Each node's variables as ascending intervals of positions, packed as {@code from << 32 | to}. */
    private long[] intervals;

    private final int[] starts;
    private long[] scratch = new long[16];
    private int scratchSize;

    private Smoothing(Nnf nnf, boolean structured, Budget budget, Budget scope) {
        this.nnf = nnf;
        this.structured = structured;
        this.scope = scope;
        this.builder = new NnfBuilder(nnf.variableCount(), budget);
        this.order = scope.ints(nnf.variableCount());
        this.segments = scope.ints(2L * nnf.variableCount());
        this.intervals = scope.longs(nnf.firstGate());
        this.starts = scope.ints(nnf.size() + 1L);
    }

    public static Nnf smooth(Nnf nnf, @Nullable Vtree vtree, Budget budget) {
        try (Budget scope = budget.scope()) {
            Smoothing smoothing = new Smoothing(nnf, vtree != null, budget, scope);
            if (vtree == null) {
                smoothing.placeByCircuit();
            } else {
                smoothing.placeByVtree(vtree);
            }
            return smoothing.run();
        }
    }

    private void placeByCircuit() {
        BitSet seen = new BitSet();
        int[] stack = scope.ints(2L * nnf.elementCount() + 1);
        int depth = 0;
        stack[depth++] = nnf.root();
        while (depth > 0) {
            int node = stack[--depth];
            if (nnf.isLiteral(node)) {
                place(Nnf.variable(node));
            } else if (nnf.isGate(node) && !seen.get(node)) {
                seen.set(node);
                for (int element = nnf.start(node); element < nnf.end(node); element++) {
                    stack[depth++] = nnf.right(element);
                    stack[depth++] = nnf.left(element);
                    scope.tick(element);
                }
            }
        }
    }

    private void placeByVtree(Vtree vtree) {
        int[] stack = scope.ints(vtree.size() + 1L);
        stack[0] = vtree.root();
        for (int depth = Math.min(1, vtree.size()); depth > 0; ) {
            int node = stack[--depth];
            if (!vtree.isLeaf(node)) {
                stack[depth++] = vtree.right(node);
                stack[depth++] = vtree.left(node);
            } else if (vtree.variable(node) < order.length) {
                place(vtree.variable(node));
            }
        }
    }

    /** Gives a variable the next position, unless it has one. A literal's one interval is at its own index. */
    private void place(int variable) {
        int literal = Nnf.literal(variable, true);
        if (intervals[literal] == 0) {
            intervals[literal] = interval(placed, placed + 1);
            intervals[literal ^ 1] = intervals[literal];
            order[placed++] = variable;
        }
    }

    private Nnf run() {
        IntStream.range(0, order.length).forEach(this::place);
        int[] copies = scope.ints(nnf.size());
        for (int node = 0; node <= nnf.firstGate(); node++) {
            starts[node] = Math.max(node, Nnf.literal(0, true));
        }
        Arrays.setAll(copies, node -> node);
        BitSet reachable = nnf.reachable();
        int[] rights = new int[16];
        for (int gate = nnf.firstGate(); gate <= nnf.root(); gate++) {
            starts[gate + 1] = starts[gate];
            if (!reachable.get(gate)) {
                continue;
            }
            collectVariables(gate);
            int first = nnf.start(gate);
            rights = scope.grow(rights, nnf.end(gate) - first);
            for (int element = first; element < nnf.end(gate); element++) {
                gather(element, element + 1);
                rights[element - first] = pad(copies[nnf.right(element)], starts[gate], starts[gate + 1]);
            }
            for (int element = first; element < nnf.end(gate); element++) {
                builder.element(copies[nnf.left(element)], rights[element - first]);
            }
            copies[gate] = builder.gate();
        }
        scratchSize = 0;
        append(nnf.root());
        intervals[0] = interval(0, order.length);
        return builder.build(pad(copies[nnf.root()], 0, 1));
    }

    private void collectVariables(int gate) {
        gather(nnf.start(gate), nnf.end(gate));
        int end = starts[gate];
        intervals = scope.grow(intervals, (long) end + scratchSize);
        for (int i = 0; i < scratchSize; i++) {
            if (i > 0 && (structured || from(scratch[i]) <= to(intervals[end - 1]))) {
                long last = intervals[end - 1];
                intervals[end - 1] = interval(from(last), Math.max(to(last), to(scratch[i])));
            } else {
                intervals[end++] = scratch[i];
            }
        }
        starts[gate + 1] = end;
    }

    /** Leaves the intervals of both sides of some elements in the scratch array, sorted. */
    private void gather(int firstElement, int endElement) {
        scratchSize = 0;
        for (int element = firstElement; element < endElement; element++) {
            append(nnf.left(element));
            append(nnf.right(element));
            scope.tick(element);
        }
        Arrays.sort(scratch, 0, scratchSize);
    }

    private void append(int node) {
        int length = starts[node + 1] - starts[node];
        scratch = scope.grow(scratch, (long) scratchSize + length);
        System.arraycopy(intervals, starts[node], scratch, scratchSize, length);
        scratchSize += length;
    }

    /** Conjoins a node with tautologies over what these intervals have and the scratch array lacks. */
    private int pad(int node, int firstInterval, int endInterval) {
        int padded = node;
        int next = 0;
        for (int i = firstInterval; i < endInterval; i++) {
            int position = from(intervals[i]);
            for (; next < scratchSize && from(scratch[next]) < to(intervals[i]); next++) {
                padded = padRange(padded, position, from(scratch[next]));
                position = to(scratch[next]);
            }
            padded = padRange(padded, position, to(intervals[i]));
        }
        return padded;
    }

    private int padRange(int node, int from, int to) {
        int padded = node;
        for (int low = order.length + from, high = order.length + to; low < high; low /= 2, high /= 2) {
            if (low % 2 == 1) {
                padded = builder.and(padded, tautology(low++));
            }
            if (high % 2 == 1) {
                padded = builder.and(padded, tautology(--high));
            }
        }
        return padded;
    }

    private int tautology(int segment) {
        if (segments[segment] == Nnf.FALSE) {
            if (segment >= order.length) {
                int literal = Nnf.literal(order[segment - order.length], true);
                segments[segment] = builder.or(literal, literal ^ 1);
            } else {
                segments[segment] = builder.and(tautology(2 * segment), tautology(2 * segment + 1));
            }
        }
        return segments[segment];
    }

    private static long interval(int from, int to) {
        return ((long) from << Integer.SIZE) | to;
    }

    private static int from(long interval) {
        return (int) (interval >>> Integer.SIZE);
    }

    private static int to(long interval) {
        return (int) interval;
    }

    /** Returns a circuit as it is if it is smooth, and otherwise a smooth one, without its negation. */
    public static Compiled of(Compiled compiled, Budget budget) {
        return compiled.isSmooth()
                ? compiled
                : new Compiled(
                        smooth(compiled.nnf(), compiled.vtree(), budget), Compiled.NO_NEGATION, compiled.vtree(), true);
    }
}
