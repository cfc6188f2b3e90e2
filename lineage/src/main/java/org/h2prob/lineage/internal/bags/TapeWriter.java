package org.h2prob.lineage.internal.bags;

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
import org.h2prob.compiler.internal.tape.Machine;
import org.h2prob.compiler.internal.tape.Tape;
import org.h2prob.compiler.internal.tape.Wiring;
import org.h2prob.compiler.internal.tape.WiringBuilder;
import org.h2prob.lineage.internal.relation.Gates;
import org.jspecify.annotations.Nullable;

/**
 * Writes the programs of a trace as a tape for the compiler, with no circuit in between. The events must be facts.
 *
 * <p>A step of the tape is several programs in a row. The rows met so far form a trie, so a known one costs a look-up
 * for each program and no gate is touched.
 */
final class TapeWriter {
    /** From this many bits on, tables are large and each bag is a step, to keep the matrices small. */
    private static final int WIDE = 8;

    private static final int MAX_ROW = 24;

    private final Trace trace;
    private final Program.Body[] bodies;
    private final Budget budget;
    private final Tape tape;
    private final WiringBuilder wiring;
    private final Map<IntList, Row> starts = new HashMap<>();
    private final Map<Join, Row> joins = new HashMap<>();
    private final Row leaf;
    private Row row;

    /** Some programs in a row, from a given start. */
    private static final class Row {
        /** At the start: the number of bits, and then the literal of each signal from 1 on. */
        final int[] start;

        final @Nullable Row previous;
        final Program.@Nullable Body last;
        final int length;
        final int variables;
        final Int2ObjectOpenHashMap<Row> longer = new Int2ObjectOpenHashMap<>(1);

        /** Once the row has been a step: its wiring, and the empty row that follows. */
        @Nullable
        Wiring wiring;

        @Nullable
        Row next;

        Row(int[] start, @Nullable Row previous, Program.@Nullable Body last) {
            this.start = start;
            this.previous = previous;
            this.last = last;
            length = previous == null ? 0 : previous.length + 1;
            variables = previous == null || last == null ? 0 : previous.variables + (last.readsEvent() ? 1 : 0);
        }
    }

    private record Join(Row left, Row right, int body) {}

    private TapeWriter(Trace trace, Program.Body[] bodies, Machine machine, Budget budget) {
        this.trace = trace;
        this.bodies = bodies;
        this.budget = budget;
        tape = new Tape(machine, budget);
        wiring = new WiringBuilder(machine);
        leaf = new Row(new int[] {0}, null, null);
        row = leaf;
    }

    /** Returns a tape whose variables are the literals of facts. */
    static Tape write(Trace trace, Program.Body[] bodies, Machine machine, Budget budget) {
        return new TapeWriter(trace, bodies, machine, budget).write();
    }

    private Tape write() {
        ArrayDeque<Row> suspended = new ArrayDeque<>();
        tape.addLeaf();
        int taken = 0;
        for (int i = 0; i < trace.size; i++) {
            if (trace.steps[i] == Trace.OPEN) {
                endStep();
                suspended.push(row);
                tape.addLeaf();
                row = leaf;
                continue;
            }
            Program.Body body = bodies[trace.steps[i]];
            if (body.type() == Operation.Type.JOIN) {
                endStep();
                join(suspended.pop(), body);
                continue;
            }
            if (row.length == MAX_ROW || (body.readsEvent() && row.variables == WiringBuilder.MAX_CHOICES)) {
                endStep();
            }
            if (body.readsEvent()) {
                tape.addVariable(2 * Gates.fact(trace.labels[taken]));
            }
            taken += body.type() == Operation.Type.TAKE ? 1 : 0;
            append(body);
            if (body.type() == Operation.Type.FORGET && isLongEnough(i + 1)) {
                endStep();
            }
        }
        endStep();
        return tape;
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
            Program.Body body = bodies[trace.steps[i]];
            if (body.type() != Operation.Type.TAKE) {
                break;
            }
            variables += body.readsEvent() ? 1 : 0;
        }
        return variables > WiringBuilder.MAX_CHOICES;
    }

    private void append(Program.Body body) {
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

    private void join(Row left, Program.Body body) {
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
        tape.add(Objects.requireNonNull(finished.wiring));
        row = Objects.requireNonNull(finished.next);
    }

    /** Returns the literals of the signals after a row. In the place of signal 0 is whether the query holds. */
    private int[] replay(Row programs) {
        if (programs.previous == null || programs.last == null) {
            int[] signals = programs.start.clone();
            signals[0] = Circuit.FALSE;
            return signals;
        }
        int[] lefts = replay(programs.previous);
        int event = programs.last.readsEvent() ? wiring.variable() : Circuit.FALSE;
        return apply(programs.last, lefts, new int[] {Circuit.TRUE, event});
    }

    private int[] apply(Program.Body body, int[] lefts, int[] rights) {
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
