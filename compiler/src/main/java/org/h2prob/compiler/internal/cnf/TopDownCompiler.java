package org.h2prob.compiler.internal.cnf;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * Compiles any formula to a decision-DNNF as the trace of a search: decide a variable, propagate units, split what is
 * left into components, and compile each component once.
 *
 * <p>Decisions follow a tree decomposition ({@link DecisionLevels}), so the size is at most exponential in its width.
 * Propagation often makes it far smaller, which is what encodings of circuits and feature models need.
 */
final class TopDownCompiler {
    /**
     * A component on the stack is its variable to decide, its number of variables and its length, and then its key: the
     * variables, and the clauses that have lost a literal. Its other clauses are all those within its variables.
     */
    private static final int HEADER = 3;

    private final Cnf cnf;
    private final Occurrences occurrences;
    private final Propagator assignment;
    private final NodeCache cache;
    private final DecisionLevels levels;
    private final BitSet hidden;
    private final NnfBuilder out;
    private final Allowance effort;
    private final Budget budget;
    private int[] components = new int[64];
    private int top;

    /** The last split that reached each variable and clause. */
    private final long[] variableVisits;

    private final long[] clauseVisits;
    private long visit;
    private final int[] shortened;
    private final ArrayDeque<Decision> decisions = new ArrayDeque<>();

    /** A component whose branches are under way. */
    private static final class Decision {
        int component;
        int entry;
        int trailSize;
        boolean inSecondBranch;
        int firstBranch;

        /** The components of the branch lie from here to the top of the stack, and those before next are done. */
        int children;

        int next;
        int product;
    }

    private TopDownCompiler(Cnf cnf, DecisionLevels levels, BitSet hidden, NnfBuilder out, long steps, Budget budget) {
        this.cnf = cnf;
        this.out = out;
        this.levels = levels;
        this.hidden = hidden;
        this.budget = budget;
        effort = new Allowance(steps, budget);
        occurrences = new Occurrences(cnf, budget);
        assignment = new Propagator(cnf, occurrences, budget);
        cache = new NodeCache(budget);
        variableVisits = budget.longs(cnf.variableCount());
        clauseVisits = budget.longs(cnf.clauseCount());
        shortened = budget.ints(cnf.clauseCount());
        budget.reserve(56L * cnf.variableCount());
    }

    /**
     * Takes a connected formula whose clauses have at least two literals.
     *
     * @param hidden variables that the caller will forget. They are decided last, and only until one model is found
     * @param steps how many to take before throwing {@link Allowance.Exhausted}
     */
    static Nnf compile(Cnf cnf, DecisionLevels levels, BitSet hidden, long steps, Budget budget) {
        NnfBuilder out = new NnfBuilder(cnf.variableCount(), budget);
        try (Budget scope = budget.scope()) {
            return out.build(new TopDownCompiler(cnf, levels, hidden, out, steps, scope).run());
        }
    }

    private int run() {
        visit++;
        pushComponent(0);
        open(0, cache.entry(components, HEADER, top));
        while (true) {
            Decision decision = decisions.getLast();
            if (decision.product != Nnf.FALSE && decision.next < top) {
                int child = decision.next;
                decision.next += components[child + 2];
                int entry = cache.entry(components, child + HEADER, decision.next);
                if (cache.node(entry) == NodeCache.UNKNOWN) {
                    open(child, entry);
                } else {
                    decision.product = out.and(decision.product, cache.node(entry));
                }
                continue;
            }
            int branch = closeBranch(decision);
            int variable = components[decision.component];
            boolean witnessed = branch != Nnf.FALSE && hidden.get(variable);
            if (!decision.inSecondBranch && !witnessed) {
                decision.firstBranch = branch;
                decision.inSecondBranch = true;
                openBranch(decision, Cnf.negative(variable));
                continue;
            }
            int node = witnessed ? Nnf.TRUE : Decisions.decide(out, variable, decision.firstBranch, branch);
            cache.put(decision.entry, node);
            decisions.removeLast();
            if (decisions.isEmpty()) {
                return node;
            }
            decisions.getLast().product = out.and(decisions.getLast().product, node);
        }
    }

    private void open(int component, int entry) {
        Decision decision = new Decision();
        decision.component = component;
        decision.entry = entry;
        decision.trailSize = assignment.size();
        decision.children = top;
        decisions.addLast(decision);
        openBranch(decision, Cnf.positive(components[component]));
    }

    private void openBranch(Decision decision, int literal) {
        decision.next = top;
        decision.product = assignment.assume(literal) ? Nnf.TRUE : Nnf.FALSE;
        effort.spend(assignment.size() - decision.trailSize);
        if (decision.product == Nnf.TRUE) {
            visit++;
            for (int i = 0; i < components[decision.component + 1]; i++) {
                int variable = components[decision.component + HEADER + i];
                if (variableVisits[variable] != visit && assignment.isFree(variable)) {
                    pushComponent(variable);
                }
            }
        }
    }

    /** Returns the node of a branch whose components are done, without the decided literal, and undoes it. */
    private int closeBranch(Decision decision) {
        int node = decision.product;
        for (int i = assignment.size() - 1; i > decision.trailSize && node != Nnf.FALSE; i--) {
            int implied = assignment.literal(i);
            node = out.and(Nnf.literal(Cnf.variable(implied), !Cnf.isNegated(implied)), node);
        }
        assignment.undoTo(decision.trailSize);
        top = decision.children;
        return node;
    }

    /** Pushes the component of a free variable, unless it is in no clause that is left. */
    private void pushComponent(int seed) {
        components = budget.grow(components, (long) top + HEADER + cnf.variableCount() + cnf.clauseCount());
        int first = top + HEADER;
        int end = first;
        int shortenedCount = 0;
        long bestScore = Long.MIN_VALUE;
        components[end++] = seed;
        variableVisits[seed] = visit;
        for (int next = first; next < end; next++) {
            int variable = components[next];
            long score = -(levels.of(variable) + (hidden.get(variable) ? 1L << 30 : 0)) << Integer.SIZE;
            effort.spend(occurrences.count(variable));
            for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                int clause = occurrences.clause(i);
                if (!assignment.isSatisfied(clause)) {
                    score++;
                    if (clauseVisits[clause] != visit) {
                        clauseVisits[clause] = visit;
                        end = addFreeVariables(clause, end);
                        if (assignment.isShortened(clause)) {
                            shortened[shortenedCount++] = cnf.variableCount() + clause;
                        }
                    }
                }
            }
            if (score > bestScore) {
                bestScore = score;
                components[top] = variable;
            }
        }
        if (end - first > 1) {
            Arrays.sort(components, first, end);
            Arrays.sort(shortened, 0, shortenedCount);
            System.arraycopy(shortened, 0, components, end, shortenedCount);
            components[top + 1] = end - first;
            components[top + 2] = end + shortenedCount - top;
            top = end + shortenedCount;
        }
    }

    private int addFreeVariables(int clause, int start) {
        int end = start;
        for (int i = 0; i < cnf.length(clause); i++) {
            int variable = Cnf.variable(cnf.literal(clause, i));
            if (variableVisits[variable] != visit && assignment.isFree(variable)) {
                variableVisits[variable] = visit;
                components[end++] = variable;
            }
        }
        return end;
    }
}
