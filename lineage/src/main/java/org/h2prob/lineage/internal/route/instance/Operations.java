package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;

/** Works out each operation the first time that it is met. On irregular data that is often, so it allocates little. */
final class Operations {
    /** The bits for each vertex of an event in a placement: its position, and in the lowest whether it is new. */
    static final int PLACE_BITS = 7;

    static final int MAX_POSITIONS = 1 << (PLACE_BITS - 1);

    /** The key of a disjunction in the making is a match, below its last position. 0 is for complete matches. */
    private static final int MATCH_BITS = 24;

    /** How many matches a join combines with all of the other side before it looks at the budget. */
    private static final int MATCHES_PER_CHECK = 64;

    private final Matches matches;
    private final EventKinds kinds;
    private final Budget budget;
    private final Operation start;

    /** Numbers for the arguments of steps, and the steps by their match set and that number. */
    private final Long2IntOpenHashMap stepArguments = new Long2IntOpenHashMap();

    private final Long2ObjectOpenHashMap<Operation> steps = new Long2ObjectOpenHashMap<>();
    private final SequenceTable joinArguments;
    private final List<Operation> joins = new ArrayList<>();

    private final List<Operation> all = new ArrayList<>();
    private final SequenceTable setContents;
    private final List<MatchSet> matchSets = new ArrayList<>();
    private final Terms derived;
    private final SequenceTable definitions;
    private final IntArrayList terms = new IntArrayList();

    /** The partial matches that may still be looked at. Their number grows as the width to the power of the variables. */
    private long matchesLeft;

    private final Allowance allowance;

    Operations(Pattern pattern, EventKinds kinds, int eventCount, Allowance allowance, Budget budget) {
        this.kinds = kinds;
        this.allowance = allowance;
        matchesLeft = Tuning.MAX_PARTIAL_MATCHES + (long) Tuning.MAX_PARTIAL_MATCHES_PER_ROW * eventCount;
        this.budget = budget;
        matches = new Matches(pattern, budget);
        joinArguments = new SequenceTable(budget);
        setContents = new SequenceTable(budget);
        derived = new Terms(budget);
        definitions = new SequenceTable(budget);
        for (int disjunct = 0; disjunct < pattern.disjuncts.size(); disjunct++) {
            derive(disjunct, 0);
        }
        start = finish(Operation.Type.FORGET, 1, 1);
    }

    /** Returns an operation whose result is the match set below a leaf. */
    Operation start() {
        return start;
    }

    Operation get(int number) {
        return all.get(number);
    }

    /** Returns the operation that takes in an event. The placement has the positions of its vertices afterwards. */
    Operation take(Operation last, int kind, long placement) {
        return after(last, placement * EventKinds.MAX_KINDS + kind);
    }

    /** Returns the operation that forgets a vertex. Its arguments are those of no event, as none is of kind 0. */
    Operation forget(Operation last, int position) {
        return after(last, (long) position * EventKinds.MAX_KINDS);
    }

    private Operation after(Operation last, long key) {
        if (last.nextArguments == key && last.next != null) {
            return last.next;
        }
        int arguments = stepArguments.get(key);
        if (arguments == 0) {
            arguments = stepArguments.size() + 1;
            stepArguments.put(key, arguments);
        }
        long step = (long) last.result.number << Integer.SIZE | arguments;
        Operation next = steps.get(step);
        if (next == null) {
            int kind = (int) key & (EventKinds.MAX_KINDS - 1);
            long placement = Long.divideUnsigned(key, EventKinds.MAX_KINDS);
            if (kind == 0) {
                deriveForget(last.result, (int) placement);
            } else {
                deriveTake(last.result, kinds.get(kind), placement);
            }
            next = finish(kind == 0 ? Operation.Type.FORGET : Operation.Type.TAKE, last.result.gateCount, 2);
            steps.put(step, next);
        }
        last.nextArguments = key;
        last.next = next;
        return next;
    }

    /** Returns the join of two subtrees, given the positions of the joint bag that each side has. */
    Operation join(MatchSet left, MatchSet right, long leftPositions, long rightPositions) {
        addArguments(left, leftPositions);
        addArguments(right, rightPositions);
        int number = joinArguments.finish();
        if (number < joins.size()) {
            return joins.get(number);
        }
        spend((long) left.size() * right.size());
        int[] lefts = spread(left, rightPositions & ~leftPositions);
        int[] rights = spread(right, leftPositions & ~rightPositions);
        for (int i = 0; i < lefts.length; i++) {
            for (int j = 0; j < rights.length; j++) {
                if (matches.areDisjoint(lefts[i], rights[j])) {
                    derive(matches.combine(lefts[i], rights[j]), Terms.term(left.gate(i), right.gate(j)));
                }
            }
            if (i % MATCHES_PER_CHECK == MATCHES_PER_CHECK - 1) {
                budget.check();
            }
        }
        joins.add(finish(Operation.Type.JOIN, left.gateCount, right.gateCount));
        return joins.get(number);
    }

    private void addArguments(MatchSet set, long key) {
        joinArguments.add(set.number);
        joinArguments.add((int) key);
        joinArguments.add((int) (key >> Integer.SIZE));
    }

    private void deriveForget(MatchSet set, int position) {
        for (int i = 0; i < set.size(); i++) {
            derive(matches.forget(set.match(i), position), Terms.term(set.gate(i), 0));
        }
    }

    private void deriveTake(MatchSet set, EventKinds.Kind kind, long placement) {
        int[] positions = new int[kind.vertexCount()];
        long inserted = 0;
        for (int i = 0; i < positions.length; i++) {
            long place = placement >>> (PLACE_BITS * i);
            positions[i] = (int) (place >> 1) & (MAX_POSITIONS - 1);
            inserted |= (place & 1) << positions[i];
        }
        int[] old = spread(set, inserted);
        for (int i = 0; i < old.length; i++) {
            derive(old[i], Terms.term(set.gate(i), 0));
        }
        int event = kind.isCertain() ? 0 : 1;
        // One event may match several atoms, so each use also extends what the uses before it gave.
        for (EventKinds.Use use : kind.uses()) {
            int end = derived.size();
            long wanted = matches.atomsOf(use);
            spend(end);
            for (int i = 0; i < end; i++) {
                int match = matchOf(derived.key(i));
                if (match >= 0 && matches.lacks(match, wanted)) {
                    derive(matches.extend(match, use, positions), derived.term(i) | event);
                }
            }
        }
    }

    /** Returns the matches of a set after new vertices have taken some positions. */
    private int[] spread(MatchSet set, long inserted) {
        int[] moved = new int[set.size()];
        for (int i = 0; i < moved.length; i++) {
            moved[i] = set.match(i);
            for (long rest = inserted; rest != 0; rest &= rest - 1) {
                moved[i] = matches.insert(moved[i], Long.numberOfTrailingZeros(rest));
            }
        }
        return moved;
    }

    private void derive(int match, int term) {
        if (match + 1 >= 1 << MATCH_BITS || derived.size() > 8 * Terms.MAX_GATES) {
            throw tooMany();
        }
        if (match != Matches.FAILED) {
            derived.add(
                    match == Matches.COMPLETE ? 0 : (matches.lastPosition(match) + 1) << MATCH_BITS | (match + 1),
                    term);
        }
    }

    /** Returns a negative number for the key of complete matches. */
    private static int matchOf(int key) {
        return (key & ((1 << MATCH_BITS) - 1)) - 1;
    }

    /** Gives matches with equal terms one gate. Gates of earlier positions come first, as they are forgotten first. */
    private Operation finish(Operation.Type type, int leftGates, int rightGates) {
        spend(derived.size());
        derived.simplify();
        definitions.clear();
        definitions.add(0);
        definitions.finish();
        terms.clear();
        for (int start = 0, end; start < derived.size(); start = end) {
            end = derived.endOf(start);
            int gate = 0;
            int known = definitions.size();
            if (derived.key(start) != 0) {
                for (int i = start; i < end; i++) {
                    definitions.add(derived.term(i));
                }
                gate = definitions.finish();
                setContents.add(matchOf(derived.key(start)));
                setContents.add(gate);
            }
            for (int i = start; i < end && (gate == known || derived.key(start) == 0); i++) {
                terms.add(gate);
                terms.add(derived.term(i));
            }
        }
        if (definitions.size() >= Terms.MAX_GATES) {
            throw tooMany();
        }
        budget.reserve(180 + 16L * derived.size());
        derived.clear();
        int set = setContents.finish();
        if (set == matchSets.size()) {
            matchSets.add(new MatchSet(set, setContents.get(set), definitions.size()));
        }
        all.add(new Operation(all.size(), type, leftGates, rightGates, matchSets.get(set), terms.toIntArray()));
        return all.get(all.size() - 1);
    }

    private void spend(long work) {
        matchesLeft -= work;
        if (matchesLeft < 0) {
            throw tooMany();
        }
        allowance.spend(Tuning.WORK_PER_PARTIAL_MATCH * work);
    }

    private static TooWideException tooMany() {
        return new TooWideException("A bag of the data has too many partial matches");
    }
}
