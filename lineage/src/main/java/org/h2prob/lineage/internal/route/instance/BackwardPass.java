package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.SequenceTable;

/**
 * Goes through a trace from its end, and finds the {@link LaterUses} of every match set on the way.
 *
 * <p>Every live gate is a bit of the compiler's state, so this decides between k bits and several times k. It is exact,
 * at joins too, since it looks at how the data above really uses a gate, and not at what the query might yet need.
 *
 * <p>Say the query wants two edges that meet, and only one edge e is left above a vertex. The gates for "an edge into
 * the vertex" and "an edge out of it" are then both used only in a conjunction with e. So their disjunction is kept.
 */
final class BackwardPass {
    /** An operation with more terms takes long enough to look at the budget for it. */
    private static final int MANY_TERMS = 256;

    private final Budget budget;
    private final SequenceTable laterContents;
    private final List<LaterUses> laterUses = new ArrayList<>();
    private final SequenceTable formulaContents;
    private final List<ReducedOperation.Formulas> formulas = new ArrayList<>();
    private final Long2ObjectOpenHashMap<ReducedOperation> reductions = new Long2ObjectOpenHashMap<>();

    /** The terms of each signal; under signal 0, those that make the query hold. */
    private final Terms terms;

    /** For each gate of one side, the signals and other gates with which it stands in a term. */
    private final Terms uses;

    private final SequenceTable distinctUses;

    private BackwardPass(Budget budget) {
        this.budget = budget;
        laterContents = new SequenceTable(budget);
        formulaContents = new SequenceTable(budget);
        terms = new Terms(budget);
        uses = new Terms(budget);
        distinctUses = new SequenceTable(budget);
    }

    /** Replaces each operation's number in the trace by that of its formulas, and returns those. */
    static ReducedOperation.Formulas[] run(Trace trace, Operations operations, Budget budget) {
        BackwardPass pass = new BackwardPass(budget);
        LaterUses later = pass.merge(operations.get(trace.steps[trace.size - 1]).result.gateCount, true);
        ArrayDeque<LaterUses> lefts = new ArrayDeque<>();
        for (int i = trace.size - 1; i >= 0; i--) {
            if (trace.steps[i] == Trace.OPEN) {
                later = lefts.pop();
                continue;
            }
            ReducedOperation reduced = pass.reduced(operations.get(trace.steps[i]), later);
            trace.steps[i] = reduced.formulas().number();
            later = reduced.left();
            if (reduced.right() != null) {
                lefts.push(reduced.left());
                later = reduced.right();
            }
            budget.tick(i);
        }
        return pass.formulas.toArray(ReducedOperation.Formulas[]::new);
    }

    private ReducedOperation reduced(Operation operation, LaterUses after) {
        ReducedOperation last = operation.reduced;
        if (last != null && last.after() == after) {
            return last;
        }
        ReducedOperation reduced = null;
        if (last != null) {
            reductions.putIfAbsent(key(operation, last.after()), last);
            reduced = reductions.get(key(operation, after));
        }
        operation.reduced = reduced == null ? reduce(operation, after) : reduced;
        return operation.reduced;
    }

    private static long key(Operation operation, LaterUses after) {
        return (long) operation.number << Integer.SIZE | after.number;
    }

    private ReducedOperation reduce(Operation operation, LaterUses after) {
        terms.clear();
        for (int i = 0; i < operation.terms.length; i += 2) {
            int signal = after.signals[operation.terms[i]];
            if (signal != LaterUses.DEAD) {
                terms.add(Math.max(0, signal), operation.terms[i + 1]);
            }
        }
        budget.reserve(80);
        if (terms.size() > MANY_TERMS) {
            budget.check();
        }
        terms.simplify();
        LaterUses left = merge(operation.leftGates, true);
        LaterUses right = operation.type == Operation.Type.JOIN ? merge(operation.rightGates, false) : null;
        return new ReducedOperation(after, left, right, formulas(operation.type, left.signalCount, after.signalCount));
    }

    /** Merges the gates of one side that stand in the same terms of the same signals, and rewrites the terms. */
    private LaterUses merge(int gateCount, boolean isLeft) {
        uses.clear();
        for (int i = 0; i < terms.size(); i++) {
            int left = Terms.left(terms.term(i));
            int right = Terms.right(terms.term(i));
            uses.add(isLeft ? left : right, Terms.term(terms.key(i), isLeft ? right : left));
        }
        uses.sort();
        terms.clear();
        distinctUses.clear();
        for (int gate = 0, start = 0; gate < gateCount; gate++) {
            int end = start < uses.size() && uses.key(start) == gate ? uses.endOf(start) : start;
            int known = distinctUses.size();
            int signal = gate == 0 ? 0 : signal(start, end);
            laterContents.add(signal);
            for (int i = start; i < end && (signal == 0 || signal > known); i++) {
                int other = Terms.right(uses.term(i));
                terms.add(Terms.left(uses.term(i)), isLeft ? Terms.term(signal, other) : Terms.term(other, signal));
            }
            start = end;
        }
        terms.sort();
        int later = laterContents.finish();
        if (later == laterUses.size()) {
            budget.reserve(64 + 4L * gateCount);
            laterUses.add(new LaterUses(later, laterContents.get(later)));
        }
        return laterUses.get(later);
    }

    private int signal(int start, int end) {
        if (start == end || uses.term(start) == 0) {
            return start == end ? LaterUses.DEAD : LaterUses.DECISIVE;
        }
        for (int i = start; i < end; i++) {
            distinctUses.add(uses.term(i));
        }
        return distinctUses.finish() + 1;
    }

    private ReducedOperation.Formulas formulas(Operation.Type type, int signalsBefore, int signalsAfter) {
        formulaContents.add(type == Operation.Type.JOIN ? -1 : type == Operation.Type.TAKE ? -2 : -3);
        formulaContents.add(Terms.term(signalsBefore, signalsAfter));
        for (int i = 0; i < terms.size(); i++) {
            formulaContents.add(terms.key(i));
            formulaContents.add(terms.term(i));
        }
        int number = formulaContents.finish();
        if (number == formulas.size()) {
            budget.reserve(64 + 24L * signalsAfter + 4L * terms.size());
            int[][] bySignal = new int[signalsAfter][0];
            for (int start = 0; start < terms.size(); start = terms.endOf(start)) {
                bySignal[terms.key(start)] = IntStream.range(start, terms.endOf(start))
                        .map(terms::term)
                        .toArray();
            }
            formulas.add(ReducedOperation.Formulas.of(number, type, signalsBefore, bySignal));
        }
        return formulas.get(number);
    }
}
