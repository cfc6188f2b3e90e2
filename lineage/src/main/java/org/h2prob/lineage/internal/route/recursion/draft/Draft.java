package org.h2prob.lineage.internal.route.recursion.draft;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * A query with recursion, before the recursion is solved: the graph of the tuples that it derives, and a circuit over
 * facts and placeholders. A placeholder stands for "this vertex of the graph is reached".
 *
 * <pre>
 * r(1).   r(y) :- r(x), e(x, y).   answer :- r(y), u(y).       with the facts e(1, 2), e(2, 3), e(3, 2) and u(3)
 *
 * graph:     r(1) is certain, r(2) has the seed e(1, 2), and e(2, 3) and e(3, 2) are arcs between r(2) and r(3)
 * circuit:   reached(r(3)) ∧ u(3)
 * </pre>
 */
public final class Draft {
    public final Circuit.Builder gates;

    /** All tuples derived so far. Its rows hold the arcs that leave. */
    public final Digraph graph;

    public final List<Run> runs = new ArrayList<>();
    private final Budget budget;
    private Circuit snapshot;

    /** The {@link #place} of each vertex, plus one. */
    private int[] places = {};

    private @Nullable Digraph entering;

    /** Whether the graph had a cycle when it had this size. */
    private boolean hasCycle;

    private int checkedSize;

    /** What one recursion has derived: the vertices from {@code start} up to {@code end}, whose arcs read only placeholders of a lesser depth. */
    public record Run(int start, int end, int depth) {}

    public Draft(Budget budget) {
        gates = Circuit.builder(budget);
        graph = new Digraph(budget);
        this.budget = budget;
        snapshot = gates.build(Circuit.FALSE);
    }

    /** Facts take the even variables and placeholders the odd ones, as the number of neither is known in advance. */
    public static int variableOfFact(int fact) {
        return 2 * fact;
    }

    public static int variableOfVertex(int vertex) {
        return 2 * vertex + 1;
    }

    public static boolean isPlaceholder(int variable) {
        return (variable & 1) != 0;
    }

    /** Returns the fact or the vertex of a variable. */
    public static int index(int variable) {
        return variable >> 1;
    }

    /** Notes a run, unless an earlier one has the same graph, as when a query and its evidence have one recursion. Returns the one to use. */
    public Run add(Run run) {
        for (Run earlier : runs) {
            if (earlier.depth == run.depth
                    && place(run.start) == Digraph.NONE
                    && place(earlier.start) == Digraph.NONE
                    && graph.repeats(earlier.start, earlier.end, run.start, run.end)) {
                return earlier;
            }
        }
        runs.add(run);
        return run;
    }

    /** Returns the graph with rows of the arcs that enter. */
    public Digraph entering() {
        if (entering == null || entering.size() != graph.size()) {
            entering = graph.transpose(budget);
        }
        return entering;
    }

    public boolean hasCycle() {
        if (checkedSize != graph.size()) {
            try (Budget scope = budget.scope()) {
                hasCycle = StrongComponents.of(graph, false, scope).count() < graph.size();
            }
            checkedSize = graph.size();
        }
        return hasCycle;
    }

    /** Notes that the last vertices are under a {@code HopLimit}, given for each the first of them that is a copy of the same place. */
    public void limitHops(int[] firstCopies) {
        places = budget.grow(places, graph.size());
        int base = graph.size() - firstCopies.length;
        for (int i = 0; i < firstCopies.length; i++) {
            places[base + i] = base + firstCopies[i] + 1;
        }
    }

    /** Returns the first copy of the same place, or {@link Digraph#NONE} for a vertex that is under no limit on hops. */
    public int place(int vertex) {
        return vertex < places.length ? places[vertex] - 1 : Digraph.NONE;
    }

    public boolean hasHopLimit() {
        return places.length > 0;
    }

    /** Returns how deeply recursions are nested. */
    public int depth() {
        return runs.stream().mapToInt(Run::depth).max().orElse(0);
    }

    /** Returns the vertices of the recursions of one depth, less those that every world reaches. */
    public BitSet uncertainVertices(int depth) {
        BitSet vertices = new BitSet();
        for (Run run : runs) {
            for (int vertex = run.start; vertex < run.end && run.depth == depth; vertex++) {
                vertices.set(vertex, graph.seed(vertex) != Circuit.TRUE);
            }
        }
        return vertices;
    }

    /** Returns a circuit that has this literal's node and all before it. */
    public Circuit upTo(int literal) {
        if (Circuit.node(literal) >= snapshot.size()) {
            snapshot = gates.build(Circuit.FALSE);
        }
        return snapshot;
    }
}
