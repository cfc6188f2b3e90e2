package org.h2prob.compiler.internal.cnf.beta;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.structure.Occurrences;
import org.h2prob.compiler.internal.nnf.Decisions;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * Compiles a β-acyclic formula to a decision-DNNF with at most one decision for each literal of the formula (Capelli,
 * Theorem 4.17 and Algorithm 5).
 *
 * <p>Variables go in β-elimination order. Once x has gone, the <em>region</em> of a clause C is the clauses that it
 * reaches through variables up to x and clauses up to C. They have no later variable that C lacks (Lemma 4.12). The
 * <em>value</em> of C is its region under the assignment that falsifies the later literals of C.
 *
 * <p>Algorithm 5 searches all clauses for the largest regions that an assignment leaves unsatisfied. Here the regions
 * are kept as a forest, in which a region is a subtree, and deleting x only chains the clauses of x to one another. The
 * search is then a walk down from C that stops at unsatisfied clauses, and takes constant time on intervals.
 *
 * <pre>
 * (a ∨ b) ∧ (b ∨ c)   value of a ∨ b   value of b ∨ c
 * after a             a                false
 * after b             b ? true : a     b
 * after c                              c ? (b ? true : a) : b, which is the result
 * </pre>
 */
public final class BetaCompiler {
    private static final int NONE = -1;

    private final RankedClauses ranked;
    private final Cnf cnf;
    private final int[] order;
    private final NnfBuilder out;
    private final Allowance effort;

    /** How many literals of each clause have gone, or {@link #NONE} once a later clause stands for it. */
    private final int[] gone;

    private final int[] values;

    /** For each clause of x and sign of x, its region when x has that sign and its later literals are false. */
    private final int[] branches;

    /** Children are listed in the order of their next variables, so those that hold x come first. */
    private final int[] firstChild;

    private final int[] nextSibling;

    /** The conjunction of a region and those of its later siblings where the parent is false, or {@link #NONE}. */
    private final int[] siblingProducts;

    private final int[] lastWithTail;

    /** For each clause, one more than the last variable in whose chain its parent has been met. */
    private final int[] parentMetAt;

    private final IntArrayList chain = new IntArrayList();
    private final IntArrayList roots = new IntArrayList();
    private final IntArrayList walk = new IntArrayList();
    private final IntArrayList pending = new IntArrayList();
    private int x;

    private BetaCompiler(Cnf formula, int[] order, NnfBuilder out, Allowance effort, Budget budget) {
        this.order = order;
        this.out = out;
        this.effort = effort;
        ranked = new RankedClauses(formula, order, budget);
        cnf = ranked.cnf;
        int clauses = cnf.clauseCount();
        gone = budget.ints(clauses);
        values = budget.ints(clauses);
        branches = budget.ints(2L * clauses);
        firstChild = budget.ints(clauses);
        nextSibling = budget.ints(clauses);
        siblingProducts = budget.ints(clauses);
        lastWithTail = budget.ints(cnf.size() + 1L);
        parentMetAt = budget.ints(clauses);
        budget.reserve(4L * Integer.BYTES * clauses);
        Arrays.fill(values, Nnf.FALSE);
        Arrays.fill(firstChild, NONE);
    }

    public static Nnf compile(Cnf cnf, int[] order, Allowance effort, Budget budget) {
        NnfBuilder out = new NnfBuilder(cnf.variableCount(), budget);
        try (Budget scope = budget.scope()) {
            return out.build(new BetaCompiler(cnf, order, out, effort, scope).run(scope));
        }
    }

    private int run(Budget budget) {
        Occurrences occurrences = new Occurrences(cnf, budget);
        int result = cnf.clauseCount() > 0 && cnf.length(0) == 0 ? Nnf.FALSE : Nnf.TRUE;
        for (x = 0; x < order.length; x++) {
            chain.clear();
            for (int i = occurrences.start(x); i < occurrences.end(x); i++) {
                int clause = occurrences.clause(i);
                if (gone[clause] != NONE) {
                    chain.add(clause);
                    lastWithTail[ranked.tail(clause, gone[clause])] = clause;
                }
            }
            decideChain();
            int top = linkChain();
            if (top != NONE && gone[top] == cnf.length(top)) {
                result = out.and(result, values[top]);
            }
        }
        return result;
    }

    /** Gives each clause of x its new value: a decision on x over the regions of the chain so far (Corollary 4.16). */
    private void decideChain() {
        roots.clear();
        for (int i = 0; i < chain.size(); i++) {
            int clause = chain.getInt(i);
            int satisfying = cnf.literal(clause, gone[clause]) & 1;
            int satisfied = Nnf.TRUE;
            int child = firstChild[clause];
            for (; child != NONE && nextVariable(child) == x; child = nextSibling[child]) {
                satisfied = conjoinRegion(satisfied, child, clause, satisfying);
                parentMetAt[child] = x + 1;
            }
            branches[2 * clause + satisfying] = out.and(satisfied, siblingProduct(child, clause));
            branches[2 * clause + 1 - satisfying] = values[clause];
            roots.add(clause);
            if (isLastWithTail(clause)) {
                values[clause] = decideRoots(clause);
            }
        }
    }

    private int decideRoots(int clause) {
        int ifTrue = Nnf.TRUE;
        int ifFalse = Nnf.TRUE;
        int kept = 0;
        for (int i = 0; i < roots.size(); i++) {
            int root = roots.getInt(i);
            if (parentMetAt[root] != x + 1) {
                roots.set(kept++, root);
                ifTrue = conjoinRegion(ifTrue, root, clause, 0);
                ifFalse = conjoinRegion(ifFalse, root, clause, 1);
            }
        }
        roots.size(kept);
        return Decisions.decide(out, order[x], ifTrue, ifFalse);
    }

    /** Conjoins the region of {@code top} where x has the sign and the later literals of {@code falsified} fail. */
    private int conjoinRegion(int start, int top, int falsified, int sign) {
        int product = start;
        walk.push(top);
        while (!walk.isEmpty()) {
            effort.spend(1);
            int clause = walk.popInt();
            if (clause != falsified && ranked.clashAbove(x, clause, falsified, effort)) {
                for (int child = firstChild[clause]; child != NONE; child = nextSibling[child]) {
                    walk.push(child);
                }
            } else {
                product = out.and(product, nextVariable(clause) == x ? branches[2 * clause + sign] : values[clause]);
            }
        }
        return product;
    }

    /** Children without x stay as they are from one variable to the next, so their products are kept. */
    private int siblingProduct(int first, int parent) {
        int known = first;
        for (; known != NONE && siblingProducts[known] == NONE; known = nextSibling[known]) {
            pending.push(known);
        }
        int product = known == NONE ? Nnf.TRUE : siblingProducts[known];
        while (!pending.isEmpty()) {
            int child = pending.popInt();
            product = conjoinRegion(product, child, parent, 0);
            siblingProducts[child] = product;
        }
        return product;
    }

    /**
     * Makes each clause of x the child of the next, and returns the last. Of clauses with the same later literals only
     * the last stays, as any assignment to those satisfies all or none. The children of the others move up.
     */
    private int linkChain() {
        for (int i = 0; i < chain.size(); i++) {
            int clause = chain.getInt(i);
            while (firstChild[clause] != NONE && nextVariable(firstChild[clause]) == x) {
                firstChild[clause] = nextSibling[firstChild[clause]];
            }
        }
        int parent = NONE;
        for (int i = chain.size() - 1; i >= 0; i--) {
            int clause = chain.getInt(i);
            if (isLastWithTail(clause)) {
                gone[clause]++;
                if (parent != NONE) {
                    adopt(parent, clause);
                }
                parent = clause;
            } else {
                gone[clause] = NONE;
                while (firstChild[clause] != NONE) {
                    int child = firstChild[clause];
                    firstChild[clause] = nextSibling[child];
                    adopt(parent, child);
                }
            }
        }
        return chain.isEmpty() ? NONE : chain.topInt();
    }

    private void adopt(int parent, int child) {
        int before = NONE;
        int after = firstChild[parent];
        for (; after != NONE && nextVariable(after) < nextVariable(child); after = nextSibling[after]) {
            effort.spend(1);
            siblingProducts[after] = NONE;
            before = after;
        }
        nextSibling[child] = after;
        siblingProducts[child] = NONE;
        if (before == NONE) {
            firstChild[parent] = child;
        } else {
            nextSibling[before] = child;
        }
    }

    private boolean isLastWithTail(int clause) {
        return lastWithTail[ranked.tail(clause, gone[clause])] == clause;
    }

    private int nextVariable(int clause) {
        return gone[clause] == cnf.length(clause) ? order.length : Cnf.variable(cnf.literal(clause, gone[clause]));
    }
}
