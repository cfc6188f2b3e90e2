package org.h2prob.compiler.internal.cnf.topdown;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.IntVector;

/**
 * A partial assignment that is kept closed under unit propagation, with two watched literals for each clause, and that
 * learns a clause from each conflict (Marques-Silva and Sakallah, "GRASP"; Moskewicz and others, "Chaff").
 */
final class Propagator {
    /** Stands for no clause. */
    static final int NONE = -1;

    private final ClauseStore store;
    private final Budget budget;
    private final byte[] isTrue;
    private final int[] levels;
    private final int[] reasons;
    private final int[] trail;
    private int size;
    private int propagated;

    /** Where each decision stands on the trail. */
    private final IntVector decisions;

    private int conflict = NONE;
    private boolean isContradictory;
    private long steps;

    /** The variables that the last conflict has involved, and marks on them while it is analysed. */
    private final IntVector involved;

    private final byte[] seen;
    private final IntVector learned;

    Propagator(int variableCount, Budget budget) {
        this.budget = budget;
        store = new ClauseStore(variableCount, budget);
        isTrue = budget.bytes(2L * variableCount);
        levels = budget.ints(variableCount);
        reasons = budget.ints(variableCount);
        trail = budget.ints(variableCount);
        seen = budget.bytes(variableCount);
        decisions = new IntVector(budget);
        involved = new IntVector(budget);
        learned = new IntVector(budget);
    }

    static Propagator of(Cnf cnf, Budget budget) {
        Propagator propagator = new Propagator(cnf.variableCount(), budget);
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            propagator.add(cnf.clause(clause));
            budget.tick(clause);
        }
        return propagator;
    }

    /** Adds a clause of different literals while nothing is decided. */
    void add(int... literals) {
        assert level() == 0;
        int[] open = new int[literals.length];
        int count = 0;
        for (int literal : literals) {
            if (isTrue(literal)) {
                return;
            }
            open[count] = literal;
            count += isTrue(literal ^ 1) ? 0 : 1;
        }
        if (count > 1) {
            store.add(open, count, ClauseStore.ORIGINAL);
        } else if (count == 1) {
            assign(open[0], NONE);
        }
        isContradictory |= count == 0 || !propagate();
    }

    /** Returns whether the clauses have shown that they have no model. */
    boolean isContradictory() {
        return isContradictory;
    }

    int variableCount() {
        return levels.length;
    }

    boolean isTrue(int literal) {
        return isTrue[literal] != 0;
    }

    boolean isFree(int variable) {
        return (isTrue[2 * variable] | isTrue[2 * variable + 1]) == 0;
    }

    /** Returns the number of true literals. */
    int size() {
        return size;
    }

    /** Returns the true literal that came after {@code index} others. */
    int literal(int index) {
        return trail[index];
    }

    /** Returns the number of decisions. */
    int level() {
        return decisions.size();
    }

    /** Returns the watches that were read since the last call. */
    long takeSteps() {
        long taken = steps;
        steps = 0;
        return taken;
    }

    /** Opens a level with a literal that is not false, and all that follows. Returns false on a conflict. */
    boolean decide(int literal) {
        decisions.add(size);
        if (!isTrue(literal)) {
            assign(literal, NONE);
        }
        return propagate();
    }

    void undoTo(int level) {
        if (level < level()) {
            while (size > decisions.get(level)) {
                isTrue[trail[--size]] = 0;
            }
            decisions.truncate(level);
            propagated = size;
        }
    }

    /** Makes the first literal of a clause true if all its others are false. Returns false on a conflict. */
    boolean imply(int clause) {
        int[] words = store.words();
        int first = clause + ClauseStore.HEADER;
        for (int at = first + 1; at < first + words[clause]; at++) {
            if (!isTrue(words[at] ^ 1)) {
                return true;
            }
        }
        conflict = NONE;
        if (isFree(words[first] >> 1)) {
            assign(words[first], clause);
        }
        boolean isConsistent = isTrue(words[first]) && propagate();
        isContradictory |= !isConsistent && level() == 0;
        return isConsistent;
    }

    private void assign(int literal, int reason) {
        isTrue[literal] = 1;
        levels[literal >> 1] = level();
        reasons[literal >> 1] = reason;
        trail[size++] = literal;
    }

    private boolean propagate() {
        conflict = NONE;
        while (propagated < size && conflict == NONE) {
            visitWatches(trail[propagated++] ^ 1);
        }
        return conflict == NONE;
    }

    /** Finds another literal to watch in each clause that watches one that has become false. */
    private void visitWatches(int failed) {
        int[] watches = store.watches(failed);
        int[] words = store.words();
        byte[] values = isTrue;
        int end = watches[0];
        int kept = 1;
        steps += 1 + end / 2;
        for (int next = 1; next < end; next += 2) {
            int other = watches[next];
            int clause = watches[next + 1];
            if (values[other] == 0 && conflict == NONE) {
                if (clause >= 0) {
                    int first = clause + ClauseStore.HEADER;
                    other = words[first] ^ words[first + 1] ^ failed;
                    int last = first + words[clause];
                    int at = values[other] == 0 ? first + 2 : last;
                    while (at < last && values[words[at] ^ 1] != 0) {
                        at++;
                    }
                    words[first] = other;
                    words[first + 1] = at < last ? words[at] : failed;
                    steps += 2;
                    if (at < last) {
                        store.watch(words[at], other, clause);
                        words[at] = failed;
                        continue;
                    }
                }
                if (values[other ^ 1] != 0) {
                    conflict = Math.max(clause, ~clause);
                } else if (values[other] == 0) {
                    assign(other, Math.max(clause, ~clause));
                }
            }
            watches[kept++] = other;
            watches[kept++] = clause;
        }
        watches[0] = kept;
    }

    /**
     * Resolves the last conflict back to one literal of the present level, the first unique implication point. Returns
     * the new clause, which starts with that literal, or {@link #NONE} if the conflict was in no watched clause.
     */
    int learn() {
        involved.clear();
        if (conflict == NONE) {
            return NONE;
        }
        learned.clear();
        learned.add(0);
        int open = resolve(conflict);
        int at = size - 1;
        for (; ; at--) {
            int variable = trail[at] >> 1;
            if (seen[variable] != 0) {
                if (--open == 0) {
                    break;
                }
                open += resolve(reasons[variable]);
            }
        }
        learned.set(0, trail[at] ^ 1);
        shorten();
        for (int i = 0; i < involved.size(); i++) {
            seen[involved.get(i)] = 0;
        }
        budget.check();
        return store.add(learned.array(), learned.size(), glue());
    }

    /** Takes in the literals of a clause that are new, and returns how many of them are of the present level. */
    private int resolve(int clause) {
        int[] words = store.words();
        int present = 0;
        store.markUsed(clause);
        steps += words[clause];
        for (int at = clause + ClauseStore.HEADER, end = at + words[clause]; at < end; at++) {
            int variable = words[at] >> 1;
            if (seen[variable] == 0 && levels[variable] > 0) {
                seen[variable] = 1;
                involved.add(variable);
                if (levels[variable] == level()) {
                    present++;
                } else {
                    learned.add(words[at]);
                }
            }
        }
        return present;
    }

    /** Drops the literals whose reasons lie within the clause, and puts the latest of the others second. */
    private void shorten() {
        int[] words = store.words();
        int[] literals = learned.array();
        int count = 1;
        for (int i = 1; i < learned.size(); i++) {
            int literal = literals[i];
            int reason = reasons[literal >> 1];
            boolean follows = reason != NONE;
            for (int j = 0; follows && j < words[reason]; j++) {
                int variable = words[reason + ClauseStore.HEADER + j] >> 1;
                follows = seen[variable] != 0 || levels[variable] == 0;
            }
            if (!follows) {
                boolean isLatest = count == 1 || levels[literal >> 1] > levels[literals[1] >> 1];
                literals[count++] = isLatest ? literals[1] : literal;
                literals[1] = isLatest ? literal : literals[1];
            }
        }
        learned.truncate(count);
    }

    /** Returns the number of levels in the new clause. The fewer, the more it is likely to be of use. */
    private int glue() {
        BitSet distinct = new BitSet();
        for (int i = 0; i < learned.size(); i++) {
            distinct.set(levels[learned.get(i) >> 1]);
        }
        return distinct.cardinality();
    }

    /** Returns the level at which the last clause that was learned implies its first literal. */
    int assertionLevel() {
        return learned.size() == 1 ? 0 : levels[learned.get(1) >> 1];
    }

    /** Returns the variables that the last conflict has involved. */
    IntVector involved() {
        return involved;
    }

    /** Returns the learned clauses of one literal, which nothing watches. */
    IntVector units() {
        return store.units();
    }

    /** Drops learned clauses if there are many. Returns whether it did so, which gives all clauses new numbers. */
    boolean tidy() {
        if (!store.isCrowded()) {
            return false;
        }
        int[] needed = new int[size];
        Arrays.setAll(needed, at -> reasons[trail[at] >> 1]);
        store.reduce(needed);
        for (int at = 0; at < size; at++) {
            reasons[trail[at] >> 1] = needed[at];
        }
        return true;
    }
}
