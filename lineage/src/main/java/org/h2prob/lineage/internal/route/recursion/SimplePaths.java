package org.h2prob.lineage.internal.route.recursion;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.h2prob.lineage.internal.route.recursion.draft.FinalCircuit;

/**
 * Under a {@code HopLimit}, says when a vertex is reached by listing the paths to it that visit no place twice.
 *
 * <p>That is less than the vertex means, but the copies of one place together mean the same, and nothing tells them apart. A tight limit leaves few such
 * paths. They read each link once, where the graph has it once for each number of hops, and they leave out every dead end.
 */
final class SimplePaths {
    private final Draft draft;
    private final Digraph entering;
    private final FinalCircuit circuit;
    private final Allowance allowance;

    /** For each place, its first copy that every world reaches, plus one. No path needs a later one. */
    private final int[] certainCopies;

    /** The path so far, backwards: its vertices, the next arc to try at each, its literals, and its places. */
    private final IntVector vertices;

    private final IntVector cursors;
    private final IntVector literals;
    private final BitSet visited = new BitSet();
    private final IntVector paths;

    SimplePaths(Draft draft, FinalCircuit circuit, Allowance allowance) {
        this.draft = draft;
        this.circuit = circuit;
        this.allowance = allowance;
        Budget budget = allowance.budget();
        entering = draft.entering();
        certainCopies = budget.ints(entering.size());
        for (int vertex = entering.size() - 1; vertex >= 0; vertex--) {
            if (draft.place(vertex) != Digraph.NONE && entering.seed(vertex) == Circuit.TRUE) {
                certainCopies[draft.place(vertex)] = vertex + 1;
            }
        }
        vertices = new IntVector(budget);
        cursors = new IntVector(budget);
        literals = new IntVector(budget);
        paths = new IntVector(budget);
    }

    /** Returns the disjunction of the paths to a vertex, as a literal of the final circuit. */
    int to(int target) {
        paths.clear();
        enter(target, Circuit.TRUE);
        while (!vertices.isEmpty()) {
            int last = vertices.size() - 1;
            int arc = cursors.get(last);
            if (arc == entering.end(vertices.get(last))) {
                visited.clear(draft.place(vertices.pop()));
                cursors.pop();
                literals.pop();
            } else {
                cursors.set(last, arc + 1);
                enter(entering.other(arc), entering.literal(arc));
            }
        }
        return circuit.gates.orRange(paths.array(), 0, paths.size());
    }

    private void enter(int vertex, int literal) {
        allowance.spend(Tuning.WORK_PER_PATH_LINK);
        int place = draft.place(vertex);
        if (visited.get(place) || (certainCopies[place] != 0 && vertex >= certainCopies[place])) {
            return;
        }
        visited.set(place);
        vertices.add(vertex);
        cursors.add(entering.start(vertex));
        literals.add(circuit.copy(literal));
        if (entering.seed(vertex) != Circuit.FALSE) {
            allowance.spend(Tuning.WORK_PER_PATH_LINK * literals.size());
            literals.add(circuit.copy(entering.seed(vertex)));
            paths.add(circuit.gates.andRange(literals.array(), 0, literals.size()));
            literals.pop();
        }
    }
}
