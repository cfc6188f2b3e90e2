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
 * <p>A step of the program is a <em>run</em> of several operations. The runs met so far form a trie, so a known one costs a look-up
 * for each operation and no gate is touched.
 */
final class ProgramWriter {
    /** From this many bits on, tables are large and each bag is a step, to keep the matrices small. */
    private static final int WIDE = 8;

    /** The most operations in one step. It bounds the depth of the trie, and so of the recursion over it. */
    private static final int MAX_RUN = 24;

    private final Trace trace;
    private final ReducedOperation.Formulas[] allFormulas;
    private final Budget budget;
    private final BagProgram.Builder program;
    private final WiringBuilder wiring;
    private final Map<IntList, Run> starts = new HashMap<>();
    private final Map<Join, Run> joins = new HashMap<>();
    private final Run leaf;
    private Run run;

    /** Operations that follow each other from a given start. */
    private static final class Run {
        /** At the start: the number of bits, and then the literal of each signal from 1 on. */
        final int[] start;

        final @Nullable Run previous;
        final ReducedOperation.@Nullable Formulas last;
        final int length;
        final int variables;
        final Int2ObjectOpenHashMap<Run> longer = new Int2ObjectOpenHashMap<>(1);

        /** Once the run has been a step: its wiring, and the empty run that follows. */
        @Nullable
        Wiring wiring;

        @Nullable
        Run next;

        Run(int[] start, @Nullable Run previous, ReducedOperation.@Nullable Formulas last) {
            this.start = start;
            this.previous = previous;
            this.last = last;
            length = previous == null ? 0 : previous.length + 1;
            variables = previous == null || last == null ? 0 : previous.variables + (last.readsEvent() ? 1 : 0);
        }
    }

    private record Join(Run left, Run right, int formulas) {}

    private ProgramWriter(Trace trace, ReducedOperation.Formulas[] allFormulas, TransitionCache cache, Budget budget) {
        this.trace = trace;
        this.allFormulas = allFormulas;
        this.budget = budget;
        program = new BagProgram.Builder(cache, budget);
        wiring = new WiringBuilder(cache);
        leaf = new Run(new int[] {0}, null, null);
        run = leaf;
    }

    /** Returns a program whose variables are the literals of facts. */
    static BagProgram.Builder write(
            Trace trace, ReducedOperation.Formulas[] allFormulas, TransitionCache cache, Budget budget) {
        return new ProgramWriter(trace, allFormulas, cache, budget).write();
    }

    private BagProgram.Builder write() {
        ArrayDeque<Run> suspended = new ArrayDeque<>();
        program.open();
        int taken = 0;
        for (int i = 0; i < trace.size; i++) {
            if (trace.steps[i] == Trace.OPEN) {
                endStep();
                suspended.push(run);
                program.open();
                run = leaf;
                continue;
            }
            ReducedOperation.Formulas formulas = allFormulas[trace.steps[i]];
            if (formulas.type() == Operation.Type.JOIN) {
                endStep();
                join(suspended.pop(), formulas);
                continue;
            }
            if (run.length == MAX_RUN || (formulas.readsEvent() && run.variables == WiringBuilder.MAX_CHOICES)) {
                endStep();
            }
            if (formulas.readsEvent()) {
                program.addVariable(2 * Gates.fact(trace.labels[taken]));
            }
            taken += formulas.type() == Operation.Type.TAKE ? 1 : 0;
            append(formulas);
            if (formulas.type() == Operation.Type.FORGET && isLongEnough(i + 1)) {
                endStep();
            }
        }
        endStep();
        return program;
    }

    /** At the end of a bag, where the fewest signals are live: returns whether the next one is too much for this step. */
    private boolean isLongEnough(int next) {
        if (run.start[0] >= WIDE) {
            return run.variables >= 2;
        }
        int variables = run.variables;
        for (int i = next;
                i < trace.size && trace.steps[i] != Trace.OPEN && variables <= WiringBuilder.MAX_CHOICES;
                i++) {
            ReducedOperation.Formulas formulas = allFormulas[trace.steps[i]];
            if (formulas.type() != Operation.Type.TAKE) {
                break;
            }
            variables += formulas.readsEvent() ? 1 : 0;
        }
        return variables > WiringBuilder.MAX_CHOICES;
    }

    private void append(ReducedOperation.Formulas formulas) {
        if (formulas.isIdentity()) {
            return;
        }
        Run longer = run.longer.get(formulas.number());
        if (longer == null) {
            budget.reserve(200);
            longer = new Run(run.start, run, formulas);
            run.longer.put(formulas.number(), longer);
        }
        run = longer;
    }

    private void endStep() {
        if (run.length == 0) {
            return;
        }
        if (run.wiring == null) {
            wiring.startStep(run.start[0]);
            finish(run, replay(run));
        }
        advance(run);
    }

    private void join(Run left, ReducedOperation.Formulas formulas) {
        advance(joins.computeIfAbsent(new Join(left, run, formulas.number()), key -> {
            budget.reserve(300);
            wiring.startJoin(left.start[0], run.start[0]);
            int[] lefts = left.start.clone();
            int[] rights = Arrays.stream(run.start).map(wiring::fromRight).toArray();
            lefts[0] = Circuit.FALSE;
            rights[0] = Circuit.TRUE;
            Run joined = new Run(left.start, null, null);
            finish(joined, apply(formulas, lefts, rights));
            return joined;
        }));
    }

    private void advance(Run finished) {
        program.add(Objects.requireNonNull(finished.wiring));
        run = Objects.requireNonNull(finished.next);
    }

    /** Returns the literals of the signals after a run. In the place of signal 0 is whether the query holds. */
    private int[] replay(Run operations) {
        if (operations.previous == null || operations.last == null) {
            int[] signals = operations.start.clone();
            signals[0] = Circuit.FALSE;
            return signals;
        }
        int[] lefts = replay(operations.previous);
        int event = operations.last.readsEvent() ? wiring.variable() : Circuit.FALSE;
        return apply(operations.last, lefts, new int[] {Circuit.TRUE, event});
    }

    private int[] apply(ReducedOperation.Formulas formulas, int[] lefts, int[] rights) {
        int holds = lefts[0];
        lefts[0] = Circuit.TRUE;
        int[] signals = new int[formulas.terms().length];
        for (int signal = 0; signal < signals.length; signal++) {
            signals[signal] = formulas.evaluate(signal, lefts, rights, wiring::and, wiring::or);
        }
        signals[0] = wiring.or(holds, signals[0]);
        return signals;
    }

    private void finish(Run finished, int[] signals) {
        for (int signal = 1; signal < signals.length; signal++) {
            signals[signal] = wiring.keep(signals[signal]);
        }
        finished.wiring = wiring.finishClosed(signals[0]);
        signals[0] = wiring.keptCount();
        finished.next = starts.computeIfAbsent(IntArrayList.wrap(signals), key -> new Run(signals, null, null));
    }
}
