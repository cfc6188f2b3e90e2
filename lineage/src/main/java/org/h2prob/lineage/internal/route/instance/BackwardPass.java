package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.SequenceTable;

/**
 * Goes through a trace from its end, and finds the {@link LaterUses} of every shape on the way.
 *
 * <p>Every live gate is a bit of the compiler's state, so this decides between k bits and several times k. It is exact,
 * at joins too, since it looks at how the data above really uses a gate, and not at what the query might yet need.
 */
final class BackwardPass {
    private final Budget budget;
    private final SequenceTable futureContents;
    private final List<LaterUses> futures = new ArrayList<>();
    private final SequenceTable bodyContents;
    private final List<ReducedOperation.Formulas> bodies = new ArrayList<>();
    private final Long2ObjectOpenHashMap<ReducedOperation> programs = new Long2ObjectOpenHashMap<>();

    /** The terms of each signal; under signal 0, those that make the query hold. */
    private final Terms terms;

    /** For each gate of one side, the signals and other gates with which it stands in a term. */
    private final Terms uses;

    private final SequenceTable distinctUses;

    private BackwardPass(Budget budget) {
        this.budget = budget;
        futureContents = new SequenceTable(budget);
        bodyContents = new SequenceTable(budget);
        terms = new Terms(budget);
        uses = new Terms(budget);
        distinctUses = new SequenceTable(budget);
    }

    /** Replaces each operation's number in the trace by that of a computation, and returns those. */
    static ReducedOperation.Formulas[] run(Trace trace, Operations operations, Budget budget) {
        BackwardPass pass = new BackwardPass(budget);
        LaterUses future = pass.merge(operations.get(trace.steps[trace.size - 1]).result.gateCount, true);
        ArrayDeque<LaterUses> lefts = new ArrayDeque<>();
        for (int i = trace.size - 1; i >= 0; i--) {
            if (trace.steps[i] == Trace.OPEN) {
                future = lefts.pop();
                continue;
            }
            ReducedOperation program = pass.program(operations.get(trace.steps[i]), future);
            trace.steps[i] = program.body().number();
            future = program.left();
            if (program.right() != null) {
                lefts.push(program.left());
                future = program.right();
            }
            budget.tick(i);
        }
        return pass.bodies.toArray(ReducedOperation.Formulas[]::new);
    }

    private ReducedOperation program(Operation operation, LaterUses after) {
        ReducedOperation last = operation.program;
        if (last != null && last.after() == after) {
            return last;
        }
        ReducedOperation program = null;
        if (last != null) {
            programs.putIfAbsent(key(operation, last.after()), last);
            program = programs.get(key(operation, after));
        }
        operation.program = program == null ? reduce(operation, after) : program;
        return operation.program;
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
        budget.tick(terms.size() > 256 ? -1 : 0);
        terms.simplify();
        LaterUses left = merge(operation.leftGates, true);
        LaterUses right = operation.type == Operation.Type.JOIN ? merge(operation.rightGates, false) : null;
        return new ReducedOperation(after, left, right, body(operation.type, left.signalCount, after.signalCount));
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
            futureContents.add(signal);
            for (int i = start; i < end && (signal == 0 || signal > known); i++) {
                int other = Terms.right(uses.term(i));
                terms.add(Terms.left(uses.term(i)), isLeft ? Terms.term(signal, other) : Terms.term(other, signal));
            }
            start = end;
        }
        terms.sort();
        int future = futureContents.finish();
        if (future == futures.size()) {
            budget.reserve(64 + 4L * gateCount);
            futures.add(new LaterUses(future, futureContents.get(future)));
        }
        return futures.get(future);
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

    private ReducedOperation.Formulas body(Operation.Type type, int signalsBefore, int signalsAfter) {
        bodyContents.add(type == Operation.Type.JOIN ? -1 : type == Operation.Type.TAKE ? -2 : -3);
        bodyContents.add(Terms.term(signalsBefore, signalsAfter));
        for (int i = 0; i < terms.size(); i++) {
            bodyContents.add(terms.key(i));
            bodyContents.add(terms.term(i));
        }
        int number = bodyContents.finish();
        if (number == bodies.size()) {
            budget.reserve(64 + 24L * signalsAfter + 4L * terms.size());
            int[][] bySignal = new int[signalsAfter][0];
            for (int start = 0; start < terms.size(); start = terms.endOf(start)) {
                bySignal[terms.key(start)] = IntStream.range(start, terms.endOf(start))
                        .map(terms::term)
                        .toArray();
            }
            bodies.add(ReducedOperation.Formulas.of(number, type, signalsBefore, bySignal));
        }
        return bodies.get(number);
    }
}
