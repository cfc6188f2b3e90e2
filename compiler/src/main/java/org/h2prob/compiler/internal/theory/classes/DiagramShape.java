package org.h2prob.compiler.internal.theory.classes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the circuits that are decision diagrams written out (Amarilli, Capelli, Monet and Senellart, sections
 * 3.1.3 and 3.2.2): every conjunction tests a literal, and goes on with its other side.
 */
final class DiagramShape {
    private final Nnf nnf;
    private final int[] gates;
    private final int[] variables;

    DiagramShape(Nnf nnf, int[] gates, int[] variables) {
        this.nnf = nnf;
        this.gates = gates;
        this.variables = variables;
    }

    /** Returns whether no conjunction is of two gates. */
    boolean onlyTests() {
        return Arrays.stream(gates)
                .flatMap(gate -> IntStream.range(nnf.start(gate), nnf.end(gate)))
                .noneMatch(element -> nnf.isGate(nnf.left(element)) && nnf.isGate(nnf.right(element)));
    }

    /** Returns whether every disjunction is between the two outcomes of one test. */
    boolean hasNoChoice() {
        return Arrays.stream(gates).allMatch(gate -> {
            int first = DecisionGates.unwrapped(nnf, nnf.start(gate));
            return DecisionGates.isConjunction(nnf, gate)
                    || (nnf.end(gate) - nnf.start(gate) == 2
                            && (DecisionGates.testsFirst(nnf, gate, nnf.left(first))
                                    || DecisionGates.testsFirst(nnf, gate, nnf.right(first))));
        });
    }

    /**
     * Returns an order in which each variable that is tested comes before all that follow the test, or null if there is
     * none. It needs {@link #onlyTests}.
     *
     * @param withoutChoice whether the variable of each decision must be tested first, even beside another literal
     */
    int @Nullable [] order(boolean withoutChoice, Budget budget) {
        try (Budget scratch = budget.scope()) {
            PairVector edges = new PairVector(scratch);
            for (int gate : gates) {
                for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                    int low = Math.min(nnf.left(element), nnf.right(element));
                    int high = Math.max(nnf.left(element), nnf.right(element));
                    edges.add(gate, vertex(low));
                    edges.add(gate, vertex(high));
                    if (nnf.isLiteral(low) && nnf.isGate(high)) {
                        edges.add(vertex(low), high);
                    }
                }
                if (withoutChoice && !DecisionGates.isConjunction(nnf, gate)) {
                    putDecisionFirst(gate, edges);
                }
            }
            return sort(edges, scratch, budget);
        }
    }

    private void putDecisionFirst(int gate, PairVector edges) {
        int first = DecisionGates.unwrapped(nnf, nnf.start(gate));
        int second = DecisionGates.unwrapped(nnf, nnf.start(gate) + 1);
        boolean byLeft = DecisionGates.testsFirst(nnf, gate, nnf.left(first));
        if (byLeft && DecisionGates.testsFirst(nnf, gate, nnf.right(first))) {
            return; // An equivalence or an exclusive or of two variables is a decision on either.
        }
        int tested = vertex(byLeft ? nnf.left(first) : nnf.right(first));
        for (int side : new int[] {nnf.left(first), nnf.right(first), nnf.left(second), nnf.right(second)}) {
            if (vertex(side) != tested) {
                edges.add(tested, vertex(side));
            }
        }
    }

    /** A variable is one vertex: its positive literal. */
    private int vertex(int node) {
        return nnf.isLiteral(node) ? node & ~1 : node;
    }

    private int @Nullable [] sort(PairVector edges, Budget scratch, Budget budget) {
        edges.sortDistinct(0);
        int[] firstEdges = scratch.ints(nnf.size());
        int[] waiting = scratch.ints(nnf.size());
        for (int edge = edges.size() - 1; edge >= 0; edge--) {
            firstEdges[edges.first(edge)] = edge;
            waiting[edges.second(edge)]++;
        }
        int[] order = budget.ints(variables.length);
        int count = 0;
        IntVector ready = new IntVector(scratch);
        ready.add(vertex(nnf.root()));
        while (!ready.isEmpty()) {
            int vertex = ready.pop();
            if (nnf.isLiteral(vertex)) {
                order[count++] = Nnf.variable(vertex);
            }
            for (int edge = firstEdges[vertex]; edge < edges.size() && edges.first(edge) == vertex; edge++) {
                budget.tick(edge);
                if (--waiting[edges.second(edge)] == 0) {
                    ready.add(edges.second(edge));
                }
            }
        }
        return count == order.length ? order : null;
    }
}
