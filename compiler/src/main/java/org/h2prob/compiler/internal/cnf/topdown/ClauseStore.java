package org.h2prob.compiler.internal.cnf.topdown;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;

/**
 * The clauses of a {@link Propagator} in one array, with the lists of those that watch each literal. A clause is named
 * by its place there, and is its length, its glue, whether it was used lately, and its literals, the watched two first.
 */
final class ClauseStore {
    static final int HEADER = 3;

    /** The glue of a clause that was not learned. */
    static final int ORIGINAL = 0;

    private static final int GLUE = 1;
    private static final int USED = 2;

    /** Learned clauses of at most this glue stay (Audemard and Simon, "Predicting Learnt Clauses Quality"). */
    private static final int TIGHT = 2;

    /** How many clauses are learned before the first reduction, and how many more before each later one. */
    private static final int FIRST_INTERVAL = 4000;

    private static final int LONGER_INTERVAL = 300;

    private final Budget budget;
    private int[] words = new int[64];
    private int end;

    /**
     * For each literal: the length of its list, and then pairs of another literal of a clause and that clause. For a
     * clause of two literals, which need never be read, it is the complement of its place.
     */
    private final int[][] watches;

    private final IntVector units;
    private int interval = FIRST_INTERVAL;
    private int learnedLately;

    ClauseStore(int variableCount, Budget budget) {
        this.budget = budget;
        budget.reserve(128L * variableCount);
        watches = new int[2 * variableCount][];
        Arrays.setAll(watches, literal -> new int[] {1, 0, 0});
        units = new IntVector(budget);
    }

    /** Returns the array of all clauses, until one is added. */
    int[] words() {
        return words;
    }

    int[] watches(int literal) {
        return watches[literal];
    }

    IntVector units() {
        return units;
    }

    int add(int[] literals, int count, int glue) {
        int clause = end;
        words = budget.grow(words, (long) end + HEADER + count);
        words[clause] = count;
        words[clause + GLUE] = glue;
        words[clause + USED] = 1;
        System.arraycopy(literals, 0, words, clause + HEADER, count);
        end += HEADER + count;
        learnedLately += glue == ORIGINAL ? 0 : 1;
        attach(clause);
        return clause;
    }

    void watch(int literal, int other, int clause) {
        int at = watches[literal][0];
        int[] list = budget.grow(watches[literal], at + 2L);
        list[at] = other;
        list[at + 1] = clause;
        list[0] = at + 2;
        watches[literal] = list;
    }

    void markUsed(int clause) {
        words[clause + USED] = 1;
    }

    boolean isCrowded() {
        return learnedLately > interval;
    }

    /** Drops the learned clauses that no conflict has used since the last time, but for some, which are renamed. */
    void reduce(int[] needed) {
        Arrays.stream(needed).filter(clause -> clause >= 0).forEach(this::markUsed);
        Int2IntMap places = new Int2IntOpenHashMap();
        Arrays.stream(needed).forEach(clause -> places.put(clause, clause));
        Arrays.stream(watches).forEach(list -> list[0] = 1);
        units.clear();
        int kept = 0;
        for (int clause = 0; clause < end; ) {
            int length = HEADER + words[clause];
            if (words[clause + GLUE] <= TIGHT || words[clause + USED] != 0) {
                System.arraycopy(words, clause, words, kept, length);
                places.replace(clause, kept);
                words[kept + USED] = 0;
                attach(kept);
                kept += length;
            }
            clause += length;
        }
        end = kept;
        Arrays.setAll(needed, i -> places.get(needed[i]));
        learnedLately = 0;
        interval += LONGER_INTERVAL;
    }

    private void attach(int clause) {
        if (words[clause] == 1) {
            units.add(clause);
            return;
        }
        int name = words[clause] == 2 ? ~clause : clause;
        watch(words[clause + HEADER], words[clause + HEADER + 1], name);
        watch(words[clause + HEADER + 1], words[clause + HEADER], name);
    }
}
