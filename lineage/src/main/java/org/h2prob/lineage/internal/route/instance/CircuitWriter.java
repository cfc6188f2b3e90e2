package org.h2prob.lineage.internal.route.instance;

import java.util.ArrayDeque;
import java.util.function.IntBinaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Placement;
import org.h2prob.lineage.internal.relation.Gates;

/** Writes the operations of a trace out as gates, and notes the bag of each. */
final class CircuitWriter {
    private CircuitWriter() {}

    /** Returns the literal that says whether the query holds. */
    static int write(
            Trace trace,
            ReducedOperation.Formulas[] allFormulas,
            Gates gates,
            Placement.Recorder placement,
            Budget budget) {
        try (Budget scope = budget.scope()) {
            IntBinaryOperator and = gates::and;
            IntBinaryOperator or = gates::or;
            ArrayDeque<int[]> suspended = new ArrayDeque<>();
            int[] signals = {Circuit.TRUE};
            int[] event = {Circuit.TRUE, Circuit.FALSE};
            int[] complete = scope.ints(trace.size);
            int completeCount = 0;
            int taken = 0;
            for (int i = 0; i < trace.size; i++) {
                if (trace.steps[i] == Trace.OPEN) {
                    placement.open();
                    suspended.push(signals);
                    signals = new int[] {Circuit.TRUE};
                    continue;
                }
                ReducedOperation.Formulas formulas = allFormulas[trace.steps[i]];
                event[1] = formulas.type() == Operation.Type.TAKE ? trace.labels[taken++] : Circuit.FALSE;
                if (formulas.type() == Operation.Type.JOIN) {
                    placement.join();
                }
                if (formulas.isIdentity()) {
                    continue;
                }
                int[] rights = formulas.type() == Operation.Type.JOIN ? signals : event;
                int[] lefts = formulas.type() == Operation.Type.JOIN ? suspended.pop() : signals;
                signals = new int[formulas.terms().length];
                for (int signal = 0; signal < signals.length; signal++) {
                    signals[signal] = formulas.evaluate(signal, lefts, rights, and, or);
                }
                complete[completeCount] = signals[0];
                completeCount += signals[0] == Circuit.FALSE ? 0 : 1;
                signals[0] = Circuit.TRUE;
                if (formulas.type() != Operation.Type.TAKE) {
                    placement.endBag();
                }
            }
            placement.finish();
            return gates.or(complete, 0, completeCount);
        }
    }
}
