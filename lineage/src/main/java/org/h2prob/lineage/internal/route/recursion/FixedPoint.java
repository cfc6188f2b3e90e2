package org.h2prob.lineage.internal.route.recursion;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.estimate.WorldFunction;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;

/**
 * Evaluates the draft in 64 given worlds, by following arcs until nothing new is reached.
 *
 * <p>That takes time near the size of the graph whatever its width, so it is what estimates sample. A placeholder's node
 * is made only after its recursion has been grounded, so all that the recursion's arcs read comes before it.
 */
final class FixedPoint implements WorldFunction {
    private final Digraph graph;
    private final List<Draft.Run> runs;
    private final Circuit circuit;
    private final int[] roots;
    private final Budget budget;
    private final long[] values;
    private final long[] reached;

    /** A ring of the vertices that are reached in worlds in which their arcs have not been followed. */
    private final int[] queue;

    private final byte[] queued;
    private final BitSet solved = new BitSet();

    FixedPoint(Draft draft, int[] roots, Budget budget) {
        int last = Arrays.stream(roots).max().orElse(Circuit.FALSE);
        this.graph = draft.graph;
        this.runs = draft.runs;
        this.circuit = draft.upTo(last);
        this.roots = roots;
        this.budget = budget;
        values = budget.longs(Circuit.node(last) + 1L);
        queued = budget.bytes(graph.size());
        reached = budget.longs(graph.size());
        queue = budget.ints(graph.size() + 1L);
    }

    @Override
    public void evaluate(long[] facts, long[] outcomes, int offset) {
        solved.clear();
        for (int node = 1; node < values.length; node++) {
            values[node] = circuit.isGate(node) ? gate(node) : variable(circuit.variable(node), facts);
            budget.tick(node);
        }
        for (int i = 0; i < roots.length; i++) {
            outcomes[offset + i] = value(roots[i]);
        }
    }

    private long gate(int node) {
        long flip = circuit.kind(node) == Circuit.Kind.AND ? -1 : 0;
        long any = 0;
        for (int i = 0; i < circuit.inputCount(node); i++) {
            any |= value(circuit.input(node, i)) ^ flip;
        }
        return any ^ flip;
    }

    private long variable(int variable, long[] facts) {
        int index = Draft.index(variable);
        if (!Draft.isPlaceholder(variable)) {
            return facts[index];
        }
        if (!solved.get(index)) {
            runs.stream()
                    .filter(run -> run.start() <= index && index < run.end())
                    .forEach(this::solve);
        }
        return reached[index];
    }

    private void solve(Draft.Run run) {
        int head = 0;
        int tail = 0;
        for (int vertex = run.start(); vertex < run.end(); vertex++) {
            reached[vertex] = value(graph.seed(vertex));
            if (reached[vertex] != 0) {
                queued[vertex] = 1;
                queue[tail++] = vertex;
            }
        }
        for (long steps = 0; head != tail; steps++) {
            int vertex = queue[head];
            head = (head + 1) % queue.length;
            queued[vertex] = 0;
            for (int arc = graph.start(vertex); arc < graph.end(vertex); arc++) {
                int other = graph.other(arc);
                long fresh = reached[vertex] & value(graph.literal(arc)) & ~reached[other];
                reached[other] |= fresh;
                if (fresh != 0 && queued[other] == 0) {
                    queued[other] = 1;
                    queue[tail] = other;
                    tail = (tail + 1) % queue.length;
                }
            }
            budget.tick(steps);
        }
        solved.set(run.start(), run.end());
    }

    private long value(int literal) {
        return values[Circuit.node(literal)] ^ -(long) (literal & 1);
    }
}
