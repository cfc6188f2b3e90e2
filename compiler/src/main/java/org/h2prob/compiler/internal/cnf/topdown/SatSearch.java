package org.h2prob.compiler.internal.cnf.topdown;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.cnf.structure.Subformula;

/**
 * Looks for one model under some assumptions, by conflict-driven clause learning. It decides the variable that was most
 * recently in a conflict, with the value that it last had (Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes").
 */
public final class SatSearch {
    /** So often the search takes back its decisions, which keeps an early bad one from lasting. */
    private static final int CONFLICTS_PER_RESTART = 100;

    private final Propagator assignment;
    private final Allowance allowance;

    /** The variables as a doubly linked ring, the most recent first, through one more entry that is its head. */
    private final int[] nexts;

    private final int[] previouses;

    /** The literal that each variable had last. After a model was found, that is the model. */
    private final int[] phases;

    enum Result {
        MODEL,
        NO_MODEL,
        UNKNOWN
    }

    SatSearch(Propagator assignment, Allowance allowance) {
        this.assignment = assignment;
        this.allowance = allowance;
        int count = assignment.variableCount();
        nexts = allowance.budget().ints(count + 1L);
        previouses = allowance.budget().ints(count + 1L);
        phases = allowance.budget().ints(count);
        Arrays.setAll(nexts, variable -> variable == count ? 0 : variable + 1);
        Arrays.setAll(previouses, variable -> variable == 0 ? count : variable - 1);
        Arrays.setAll(phases, Cnf::negative);
    }

    /** Decides whether any formula is satisfiable, for as long as that takes. */
    public static boolean hasModel(Cnf cnf, Budget budget) {
        try (Budget scope = budget.scope()) {
            Propagator assignment = Propagator.of(Subformula.of(cnf, scope).cnf(), scope);
            return new SatSearch(assignment, Allowance.unlimited(scope)).solve(Long.MAX_VALUE) == Result.MODEL;
        }
    }

    /** Returns whether the last model has a literal. */
    boolean wasTrue(int literal) {
        return phases[Cnf.variable(literal)] == literal;
    }

    /** Asks the next search to try a literal before its negation. */
    void prefer(int literal) {
        phases[Cnf.variable(literal)] = literal;
    }

    /** Gives up after some conflicts, or when the allowance runs out. It leaves nothing decided. */
    Result solve(long maxConflicts, int... assumptions) {
        Result result = search(maxConflicts, assumptions);
        backtrack(0);
        allowance.trySpend(Tuning.SEARCH_WORK_PER_LITERAL * assignment.takeSteps());
        return result;
    }

    private Result search(long maxConflicts, int[] assumptions) {
        int head = phases.length;
        int cursor = head;
        for (long conflicts = 0; !assignment.isContradictory(); ) {
            int literal;
            if (assignment.level() < assumptions.length) {
                literal = assumptions[assignment.level()];
                if (assignment.isTrue(Cnf.not(literal))) {
                    return Result.NO_MODEL;
                }
            } else {
                do {
                    cursor = nexts[cursor];
                } while (cursor != head && !assignment.isFree(cursor));
                if (cursor == head) {
                    return Result.MODEL;
                }
                literal = phases[cursor];
            }
            boolean isConsistent = assignment.decide(literal);
            if (isConsistent) {
                continue;
            }
            long before = conflicts;
            for (; !isConsistent && !assignment.isContradictory(); conflicts++) {
                int clause = assignment.learn();
                moveToFront(assignment.involved());
                backtrack(assignment.assertionLevel());
                isConsistent = assignment.imply(clause);
            }
            if (conflicts > maxConflicts
                    || !allowance.trySpend(Tuning.SEARCH_WORK_PER_LITERAL * assignment.takeSteps())) {
                return assignment.isContradictory() ? Result.NO_MODEL : Result.UNKNOWN;
            }
            if (conflicts / CONFLICTS_PER_RESTART > before / CONFLICTS_PER_RESTART) {
                backtrack(assumptions.length);
                assignment.tidy();
            }
            cursor = head;
        }
        return Result.NO_MODEL;
    }

    private void backtrack(int level) {
        int size = assignment.size();
        assignment.undoTo(level);
        for (int at = assignment.size(); at < size; at++) {
            prefer(assignment.literal(at));
        }
    }

    private void moveToFront(IntVector variables) {
        int head = phases.length;
        for (int i = variables.size() - 1; i >= 0; i--) {
            int variable = variables.get(i);
            nexts[previouses[variable]] = nexts[variable];
            previouses[nexts[variable]] = previouses[variable];
            nexts[variable] = nexts[head];
            previouses[variable] = head;
            previouses[nexts[head]] = variable;
            nexts[head] = variable;
        }
    }
}
