package org.h2prob.compiler.internal.cnf.pswidth;

import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.cnf.structure.Occurrences;

/** Linear orders of the incidence graph that often have a small PS-width where the treewidth is large. */
final class GreedyOrders {
    private final Cnf cnf;
    private final Occurrences occurrences;
    private final Budget budget;
    private final int variables;
    private final int[] order;
    private final BitSet placed = new BitSet();
    private final int[] placedNeighbours;

    /** Vertices under their priorities. A priority only falls, so the stale entries of a vertex come after its own. */
    private final LongHeapPriorityQueue queue = new LongHeapPriorityQueue();

    private int size;

    private GreedyOrders(Cnf cnf, Budget budget) {
        this.cnf = cnf;
        this.budget = budget;
        variables = cnf.variableCount();
        occurrences = new Occurrences(cnf, budget);
        order = budget.ints((long) variables + cnf.clauseCount());
        placedNeighbours = budget.ints(order.length);
        budget.reserve(2L * Long.BYTES * (cnf.size() + (long) order.length));
    }

    /** Takes the variables as they are numbered, and each clause right after its last variable. */
    static int[] asNumbered(Cnf cnf, Budget budget) {
        GreedyOrders sweep = new GreedyOrders(cnf, budget);
        for (int variable = 0; variable < sweep.variables; variable++) {
            sweep.placeAndClose(variable);
        }
        return sweep.withRest();
    }

    /** Keeps finishing the begun clause that lacks the fewest variables. Finds the order of intervals and arcs. */
    static int[] closing(Cnf cnf, Budget budget) {
        GreedyOrders sweep = new GreedyOrders(cnf, budget);
        for (int variable = 0; variable < sweep.variables; variable++) {
            sweep.placeAndClose(variable);
            while (!sweep.queue.isEmpty()) {
                int clause = (int) sweep.queue.dequeueLong();
                for (int i = 0; !sweep.placed.get(sweep.variables + clause); i++) {
                    sweep.placeAndClose(Cnf.variable(cnf.literal(clause, i)));
                }
            }
        }
        return sweep.withRest();
    }

    /**
     * Keeps taking the vertex with the most neighbours taken. A clause may then come before most of its variables,
     * which suits many clauses that share their later variables and differ in their earlier ones.
     */
    static int[] mostAttached(Cnf cnf, Budget budget) {
        GreedyOrders sweep = new GreedyOrders(cnf, budget);
        for (int start = 0; start < sweep.order.length; start++) {
            sweep.queue.enqueue(start);
            while (!sweep.queue.isEmpty()) {
                sweep.placeAndAttract((int) sweep.queue.dequeueLong());
            }
        }
        return sweep.order;
    }

    private void placeAndClose(int variable) {
        if (place(variable)) {
            for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                int clause = occurrences.clause(i);
                int lacking = cnf.length(clause) - ++placedNeighbours[variables + clause];
                if (lacking == 0) {
                    place(variables + clause);
                } else {
                    enqueue(lacking, clause);
                }
            }
        }
    }

    private void placeAndAttract(int vertex) {
        if (place(vertex)) {
            boolean isClause = vertex >= variables;
            int degree = isClause ? cnf.length(vertex - variables) : occurrences.count(vertex);
            for (int i = 0; i < degree; i++) {
                int neighbour = isClause
                        ? Cnf.variable(cnf.literal(vertex - variables, i))
                        : variables + occurrences.clause(occurrences.start(vertex) + i);
                if (!placed.get(neighbour)) {
                    enqueue(- ++placedNeighbours[neighbour], neighbour);
                }
            }
        }
    }

    private void enqueue(int priority, int vertex) {
        queue.enqueue((long) priority << Integer.SIZE | vertex);
    }

    private boolean place(int vertex) {
        if (placed.get(vertex)) {
            return false;
        }
        budget.tick(size);
        placed.set(vertex);
        order[size++] = vertex;
        return true;
    }

    /** Adds the empty clauses, which no variable closes. */
    private int[] withRest() {
        for (int vertex = variables; vertex < order.length; vertex++) {
            place(vertex);
        }
        return order;
    }
}
