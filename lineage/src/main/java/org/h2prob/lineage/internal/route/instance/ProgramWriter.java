package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.TransitionCache;
import org.h2prob.compiler.internal.program.Wiring;
import org.h2prob.compiler.internal.program.WiringBuilder;
import org.h2prob.lineage.internal.relation.Gates;
import org.jspecify.annotations.Nullable;

/**
 * Writes the operations of a trace as a bag program, with no circuit in between. The events must be facts.
 *
 * <p>A step of the program is several operations in a row. The rows met so far form a trie, so a known one costs a look-up
 * for each operation and no gate is touched.
 */
final class ProgramWriter {
    /** From this many bits on, tables are large and each bag is a step, to keep the matrices small. */
    private static final int WIDE = 8;

    private static final int MAX_ROW = 24;

    private final Trace trace;
    private final ReducedOperation.Formulas[] bodies;
    private final Budget budget;
    private final BagProgram.Builder program;
    private final WiringBuilder wiring;
    private final Map<IntList, Row> starts = new HashMap<>();
    private final Map<Join, Row> joins = new HashMap<>();
    private final Row leaf;
    private Row row;

    /** Some operations in a row, from a given start. */
    private static final class Row {
        /** At the start: the number of bits, and then the literal of each signal from 1 on. */
        final int[] start;

        final @Nullable Row previous;
        final ReducedOperation.@Nullable Formulas last;
        final int length;
        final int variables;
        final Int2ObjectOpenHashMap<Row> longer = new Int2ObjectOpenHashMap<>(1);

        /** Once the row has been a step: its wiring, and the empty row that follows. */
        @Nullable
        Wiring wiring;

        @Nullable
        Row next;

        Row(int[] start, @Nullable Row previous, ReducedOperation.@Nullable Formulas last) {
            this.start = start;
            this.previous = previous;
            this.last = last;
            length = previous == null ? 0 : previous.length + 1;
            variables = previous == null || last == null ? 0 : previous.variables + (last.readsEvent() ? 1 : 0);
        }
    }

    private record Join(Row left, Row right, int body) {}

    private ProgramWriter(Trace trace, ReducedOperation.Formulas[] bodies, TransitionCache cache, Budget budget) {
        this.trace = trace;
        this.bodies = bodies;
        this.budget = budget;
        program = new BagProgram.Builder(cache, budget);
        wiring = new WiringBuilder(cache);
        leaf = new Row(new int[] {0}, null, null);
        row = leaf;
    }

    /** Returns a program whose variables are the literals of facts. */
    static BagProgram.Builder write(
            Trace trace, ReducedOperation.Formulas[] bodies, TransitionCache cache, Budget budget) {
        return new ProgramWriter(trace, bodies, cache, budget).write();
    }

    private BagProgram.Builder write() {
        ArrayDeque<Row> suspended = new ArrayDeque<>();
        program.open();
        int taken = 0;
        for (int i = 0; i < trace.size; i++) {
            if (trace.steps[i] == Trace.OPEN) {
                endStep();
                suspended.push(row);
                program.open();
                row = leaf;
                continue;
            }
            ReducedOperation.Formulas body = bodies[trace.steps[i]];
            if (body.type() == Operation.Type.JOIN) {
                endStep();
                join(suspended.pop(), body);
                continue;
            }
            if (row.length == MAX_ROW || (body.readsEvent() && row.variables == WiringBuilder.MAX_CHOICES)) {
                endStep();
            }
            if (body.readsEvent()) {
                program.addVariable(2 * Gates.fact(trace.labels[taken]));
            }
            taken += body.type() == Operation.Type.TAKE ? 1 : 0;
            append(body);
            if (body.type() == Operation.Type.FORGET && isLongEnough(i + 1)) {
                endStep();
            }
        }
        endStep();
        return program;
    }

    /** At the end of a bag, where the fewest signals are live: returns whether the next one is too much for this step. */
    private boolean isLongEnough(int next) {
        if (row.start[0] >= WIDE) {
            return row.variables >= 2;
        }
        int variables = row.variables;
        for (int i = next;
                i < trace.size && trace.steps[i] != Trace.OPEN && variables <= WiringBuilder.MAX_CHOICES;
                i++) {
            ReducedOperation.Formulas body = bodies[trace.steps[i]];
            if (body.type() != Operation.Type.TAKE) {
                break;
            }
            variables += body.readsEvent() ? 1 : 0;
        }
        return variables > WiringBuilder.MAX_CHOICES;
    }

    private void append(ReducedOperation.Formulas body) {
        if (body.isIdentity()) {
            return;
        }
        Row longer = row.longer.get(body.number());
        if (longer == null) {
            budget.reserve(200);
            longer = new Row(row.start, row, body);
            row.longer.put(body.number(), longer);
        }
        row = longer;
    }

    private void endStep() {
        if (row.length == 0) {
            return;
        }
        if (row.wiring == null) {
            wiring.startStep(row.start[0]);
            finish(row, replay(row));
        }
        advance(row);
    }

    private void join(Row left, ReducedOperation.Formulas body) {
        advance(joins.computeIfAbsent(new Join(left, row, body.number()), key -> {
            budget.reserve(300);
            wiring.startJoin(left.start[0], row.start[0]);
            int[] lefts = left.start.clone();
            int[] rights = Arrays.stream(row.start).map(wiring::fromRight).toArray();
            lefts[0] = Circuit.FALSE;
            rights[0] = Circuit.TRUE;
            Row joined = new Row(left.start, null, null);
            finish(joined, apply(body, lefts, rights));
            return joined;
        }));
    }

    private void advance(Row finished) {
        program.add(Objects.requireNonNull(finished.wiring));
        row = Objects.requireNonNull(finished.next);
    }

    /** Returns the literals of the signals after a row. In the place of signal 0 is whether the query holds. */
    private int[] replay(Row operations) {
        if (operations.previous == null || operations.last == null) {
            int[] signals = operations.start.clone();
            signals[0] = Circuit.FALSE;
            return signals;
        }
        int[] lefts = replay(operations.previous);
        int event = operations.last.readsEvent() ? wiring.variable() : Circuit.FALSE;
        return apply(operations.last, lefts, new int[] {Circuit.TRUE, event});
    }

    private int[] apply(ReducedOperation.Formulas body, int[] lefts, int[] rights) {
        int holds = lefts[0];
        lefts[0] = Circuit.TRUE;
        int[] signals = new int[body.terms().length];
        for (int signal = 0; signal < signals.length; signal++) {
            signals[signal] = body.evaluate(signal, lefts, rights, wiring::and, wiring::or);
        }
        signals[0] = wiring.or(holds, signals[0]);
        return signals;
    }

    private void finish(Row finished, int[] signals) {
        for (int signal = 1; signal < signals.length; signal++) {
            signals[signal] = wiring.keep(signals[signal]);
        }
        finished.wiring = wiring.finishClosed(signals[0]);
        signals[0] = wiring.keptCount();
        finished.next = starts.computeIfAbsent(IntArrayList.wrap(signals), key -> new Row(signals, null, null));
    }
}
