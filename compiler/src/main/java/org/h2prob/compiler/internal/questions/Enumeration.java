package org.h2prob.compiler.internal.questions;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * Lists the models, as sets of true variables, with a delay linear in the size of each set (and a sort of it).
 *
 * <p>This is Corollary 3.5 of Amarilli, Monet and Senellart, "Connecting Width and Structure in Knowledge Compilation".
 * A node is read as a family of sets: a conjunction is a product of families, and a disjunction a disjoint union. Two
 * things would make a walk down the circuit longer than the set that it finds, and one linear pass removes both.
 *
 * <ul>
 *   <li>Factors that give the empty set. Each family is split into a flag for the empty set and the rest. Both factors
 *       of a product then add a variable, so a set of k variables takes k − 1 products.
 *   <li>Chains of unions. A family is kept as a tree with one <em>term</em>, a variable or a product, in every node and
 *       not only in the leaves, so each step through the tree yields a term. This takes the place of the reachability
 *       index that the corollary's proof relies on.
 * </ul>
 */
public final class Enumeration implements Cursor {
    /** No family, or the end of a list. */
    private static final int NONE = 0;

    private final Budget budget;

    /** Three ints a family: its term, and two families for the rest. A term is ~variable, or an index of factors. */
    private int[] families = new int[3];

    private int familiesEnd = 3;
    private int[] factors = new int[2];
    private int factorsEnd;

    /** Four ints for each way left to try: its family, and the {@code todo}, {@code cellsEnd} and size to resume. */
    private int[] choices = new int[4];

    private int choicesEnd;

    /** Linked lists of families that are yet to add to the set, two ints a cell. Choices share their tails. */
    private int[] cells = new int[2];

    private int cellsEnd = 2;
    private int todo = NONE;
    private int[] set = new int[8];
    private int size;
    private boolean emptySetIsNext;
    private long steps;

    /**
     * Prepares to list the models that weigh more than 0.
     *
     * @param listed variables from this one on are left out of the sets, and must follow from the others
     */
    public Enumeration(Nnf nnf, Weights weights, int listed, Budget budget) {
        this.budget = budget;
        try (Budget scope = budget.scope()) {
            int[] nonEmpty = scope.ints(nnf.size());
            byte[] hasEmpty = scope.bytes(nnf.size());
            hasEmpty[Nnf.TRUE] = 1;
            for (int literal = Nnf.literal(0, true); literal < nnf.firstGate(); literal++) {
                if (weights.of(literal) == 0) {
                    continue;
                }
                if (Nnf.isPositive(literal) && Nnf.variable(literal) < listed) {
                    nonEmpty[literal] = family(~Nnf.variable(literal), NONE, NONE);
                } else {
                    hasEmpty[literal] = 1;
                }
            }
            for (int gate = nnf.firstGate(); gate <= nnf.root(); gate++) {
                for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                    int left = nnf.left(element);
                    int right = nnf.right(element);
                    int family = union(nonEmpty[gate], product(nonEmpty[left], nonEmpty[right]));
                    family = union(family, hasEmpty[right] != 0 ? nonEmpty[left] : NONE);
                    nonEmpty[gate] = union(family, hasEmpty[left] != 0 ? nonEmpty[right] : NONE);
                    hasEmpty[gate] |= (byte) (hasEmpty[left] & hasEmpty[right]);
                    budget.tick(element);
                }
            }
            emptySetIsNext = hasEmpty[nnf.root()] != 0;
            postpone(nonEmpty[nnf.root()]);
        }
    }

    @Override
    public int @Nullable [] next() {
        if (emptySetIsNext) {
            emptySetIsNext = false;
            return new int[0];
        }
        if (choicesEnd == 0) {
            return null;
        }
        choicesEnd -= 4;
        int family = choices[choicesEnd];
        todo = choices[choicesEnd + 1];
        cellsEnd = choices[choicesEnd + 2];
        size = choices[choicesEnd + 3];
        while (family != NONE) {
            family = takeTerm(family);
            budget.tick(steps++);
        }
        int[] sorted = Arrays.copyOf(set, size);
        Arrays.sort(sorted);
        return sorted;
    }

    /** Takes a family's first term, leaves its other terms for later sets, and returns the family to go on with. */
    private int takeTerm(int family) {
        postpone(families[family + 2]);
        postpone(families[family + 1]);
        int term = families[family];
        if (term >= 0) {
            cells = budget.grow(cells, cellsEnd + 2L);
            cells[cellsEnd] = factors[term + 1];
            cells[cellsEnd + 1] = todo;
            todo = cellsEnd;
            cellsEnd += 2;
            return factors[term];
        }
        set = budget.grow(set, size + 1L);
        set[size++] = ~term;
        int next = cells[todo];
        todo = cells[todo + 1];
        return next;
    }

    private void postpone(int family) {
        if (family != NONE) {
            choices = budget.grow(choices, choicesEnd + 4L);
            choices[choicesEnd++] = family;
            choices[choicesEnd++] = todo;
            choices[choicesEnd++] = cellsEnd;
            choices[choicesEnd++] = size;
        }
    }

    private int product(int a, int b) {
        if (a == NONE || b == NONE) {
            return NONE;
        }
        factors = budget.grow(factors, factorsEnd + 2L);
        factors[factorsEnd++] = a;
        factors[factorsEnd++] = b;
        return family(factorsEnd - 2, NONE, NONE);
    }

    /** Returns a disjoint union in constant time. A family that is handed around uses only its first subtree. */
    private int union(int a, int b) {
        if (a == NONE || b == NONE) {
            return Math.max(a, b);
        }
        int rest = families[a + 1] == NONE ? b : family(families[b], families[b + 1], families[a + 1]);
        return family(families[a], rest, NONE);
    }

    private int family(int term, int first, int second) {
        families = budget.grow(families, familiesEnd + 3L);
        families[familiesEnd++] = term;
        families[familiesEnd++] = first;
        families[familiesEnd++] = second;
        return familiesEnd - 3;
    }
}
