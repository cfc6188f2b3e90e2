package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.SequenceTable;

/**
 * Numbers the partial matches of a pattern, and gives what each operation makes of them.
 *
 * <p>A partial match is a disjunct, the atoms matched so far, and for each variable either a position among the bag's
 * vertices, or that it is unbound, or that it is done with. A forgotten vertex never returns, so a variable that is done
 * with differs from whatever its partners get bound to later.
 *
 * <pre>
 * query             R(x), S(x, y), T(y)
 * take R(1)         {R}: x is at the position of 1
 * take S(1, 2)      {R, S}: x is done with, and y is at the position of 2
 * forget 1          {R} fails, since it can no longer get its S
 * take T(2)         {R, S} is complete
 * </pre>
 */
final class Matches {
    /** Results that are no partial match: one that cannot be completed, and a whole one. */
    static final int FAILED = -1;

    static final int COMPLETE = -2;

    private static final int UNBOUND = -1;
    private static final int DONE = -2;

    /** A match is an array of these two fields, and then the state of each variable. */
    private static final int DISJUNCT = 0;

    private static final int ATOMS = 1;
    private static final int STATES = 2;

    private final Pattern pattern;
    private final Budget budget;
    private final List<int[]> matches = new ArrayList<>();
    private final IntArrayList lastPositions = new IntArrayList();
    private final SequenceTable numbers;

    /** For each match, its disjunct above its atoms, so that most pairs are told apart without reading them. */
    private final LongArrayList atoms = new LongArrayList();

    /** Results of moving a match, by the match and the position that came or went. */
    private final Long2IntOpenHashMap moved = new Long2IntOpenHashMap();

    /** The empty match of each disjunct has the disjunct's number. */
    Matches(Pattern pattern, Budget budget) {
        this.pattern = pattern;
        this.budget = budget;
        numbers = new SequenceTable(budget);
        moved.defaultReturnValue(Integer.MIN_VALUE);
        for (int disjunct = 0; disjunct < pattern.disjuncts.size(); disjunct++) {
            int[] empty = new int[STATES + pattern.disjuncts.get(disjunct).atomsOf().length];
            Arrays.fill(empty, STATES, empty.length, UNBOUND);
            empty[DISJUNCT] = disjunct;
            number(empty);
        }
    }

    /** Returns the last position that a match binds, or -1. */
    int lastPosition(int match) {
        return lastPositions.getInt(match);
    }

    /** Returns a match after a new vertex has taken a position. */
    int insert(int match, int position) {
        return lastPosition(match) < position ? match : move(match, position, 1);
    }

    /** Returns a match after the vertex at a position is forgotten. */
    int forget(int match, int position) {
        return lastPosition(match) < position ? match : move(match, position, -1);
    }

    private int move(int match, int position, int shift) {
        long key = (long) match << Integer.SIZE | (2L * position + (shift > 0 ? 1 : 0));
        int result = moved.get(key);
        if (result == Integer.MIN_VALUE) {
            int[] next = matches.get(match).clone();
            int[] atomsOf = pattern.disjuncts.get(next[DISJUNCT]).atomsOf();
            boolean fails = false;
            for (int i = STATES; i < next.length; i++) {
                if (next[i] == position && shift < 0) {
                    fails |= (atomsOf[i - STATES] & ~next[ATOMS]) != 0;
                    next[i] = DONE;
                } else if (next[i] >= position) {
                    next[i] += shift;
                }
            }
            result = fails ? FAILED : number(next);
            budget.reserve(32);
            moved.put(key, result);
        }
        return result;
    }

    /** Returns the disjunct and the atom of a use, for {@link #lacks}. */
    long atomsOf(EventKinds.Use use) {
        Pattern.Atom atom = pattern.atoms.get(use.atom());
        return (long) atom.disjunct() << Integer.SIZE | atom.bit();
    }

    /** Returns whether a match is of a disjunct, and has none of some of its atoms. */
    boolean lacks(int match, long others) {
        long own = atoms.getLong(match);
        return (own ^ others) >> Integer.SIZE == 0 && (int) (own & others) == 0;
    }

    boolean areDisjoint(int left, int right) {
        return lacks(left, atoms.getLong(right));
    }

    /** Returns a match with an atom that it lacks, matched by an event whose vertices have these positions. */
    int extend(int match, EventKinds.Use use, int[] positions) {
        Pattern.Atom atom = pattern.atoms.get(use.atom());
        int[] old = matches.get(match);
        for (int column = 0; column < atom.variables().length; column++) {
            int state = old[STATES + atom.variables()[column]];
            if (state != UNBOUND && state != positions[use.index(column)]) {
                return FAILED;
            }
        }
        int[] next = old.clone();
        next[ATOMS] |= atom.bit();
        for (int column = 0; column < atom.variables().length; column++) {
            next[STATES + atom.variables()[column]] = positions[use.index(column)];
        }
        return settle(next);
    }

    /** Returns the union of disjoint matches from two subtrees, with positions in the same bag. */
    int combine(int left, int right) {
        int[] a = matches.get(left);
        int[] b = matches.get(right);
        if (a[ATOMS] == 0 || b[ATOMS] == 0) {
            return a[ATOMS] == 0 ? right : left;
        }
        for (int i = STATES; i < a.length; i++) {
            if (a[i] != UNBOUND && b[i] != UNBOUND && a[i] != b[i]) {
                return FAILED;
            }
        }
        int[] next = a.clone();
        next[ATOMS] |= b[ATOMS];
        for (int i = STATES; i < a.length; i++) {
            next[i] = a[i] == UNBOUND ? b[i] : a[i];
        }
        return settle(next);
    }

    /** Checks the disequalities, and lets go of each variable whose atoms are matched and whose partners are bound. */
    private int settle(int[] match) {
        Pattern.Disjunct disjunct = pattern.disjuncts.get(match[DISJUNCT]);
        for (int variable = 0; variable < disjunct.atomsOf().length; variable++) {
            int position = match[STATES + variable];
            boolean isNeeded = position < 0 || (disjunct.atomsOf()[variable] & ~match[ATOMS]) != 0;
            for (int partner : disjunct.partners()[variable]) {
                if (position >= 0 && match[STATES + partner] == position) {
                    return FAILED;
                }
                isNeeded |= match[STATES + partner] == UNBOUND;
            }
            match[STATES + variable] = isNeeded ? position : DONE;
        }
        return match[ATOMS] == disjunct.allAtoms() ? COMPLETE : number(match);
    }

    private int number(int[] match) {
        for (int field : match) {
            numbers.add(field);
        }
        int number = numbers.finish();
        if (number == matches.size()) {
            budget.reserve(96 + 4L * match.length);
            matches.add(match);
            atoms.add((long) match[DISJUNCT] << Integer.SIZE | match[ATOMS]);
            lastPositions.add(Math.max(
                    -1, Arrays.stream(match, STATES, match.length).max().orElse(-1)));
        }
        return number;
    }
}
