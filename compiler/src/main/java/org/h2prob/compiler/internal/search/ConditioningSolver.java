package org.h2prob.compiler.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.cone.ConeExtractor;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Question;
import org.h2prob.compiler.internal.solve.Rounds;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Task;
import org.jspecify.annotations.Nullable;

/**
 * Offers {@link Conditioning} for a DNF with few shared rows, however densely its terms link them. A query with its
 * evidence is a conjunction of two DNFs or their negations, which inclusion and exclusion turn into up to three DNFs.
 */
public final class ConditioningSolver implements Solver {
    private static final String NAME = "conditioning on the rows that matches share";

    /** A DNF, or the negation of one. */
    private record Event(TermTree tree, boolean isNegated) {
        static @Nullable Event of(ChoiceCircuit circuit, Allowance allowance) {
            TermTree tree = TermTree.of(circuit, allowance);
            return tree == null ? null : new Event(tree, circuit.cone.binding.negated());
        }

        @Nullable
        Bounds bounds(double threshold, Allowance allowance) {
            Bounds fired = Conditioning.run(tree, threshold, allowance);
            return fired != null && isNegated ? fired.negate() : fired;
        }
    }

    /** The probability is the sum of the signs, each times the probability that its event, if it has one, fails. */
    private record Summand(int sign, @Nullable Event event) {}

    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        Precision precision = task.question().precision();
        if (precision == null || task.cone().isReadOnce()) {
            return List.of();
        }
        return List.of(new Candidate<>(() -> NAME, Cost.of(task.firstTrial()), allowance -> {
            Budget budget = allowance.budget();
            Event whole = Event.of(ChoiceCircuit.of(task, budget), allowance);
            if (whole != null) {
                return Attempt.prepared(
                        List.of(candidate(whole.tree.steps(), task.question(), precision, whole::bounds)));
            }
            List<Summand> summands = summands(task, allowance);
            if (summands.isEmpty()) {
                budget.close();
                return Attempt.prepared(List.of());
            }
            double steps = summands.stream()
                    .mapToDouble(summand -> summand.event == null ? 0 : summand.event.tree.steps())
                    .sum();
            return Attempt.prepared(List.of(
                    candidate(steps, task.question(), precision, (threshold, own) -> sum(summands, threshold, own))));
        }));
    }

    /** Returns none unless the output is a conjunction of two suitable events. */
    private static List<Summand> summands(Task<?> task, Allowance allowance) {
        Budget budget = allowance.budget();
        Circuit whole = task.circuit().output(task.output());
        int top = Circuit.node(whole.output());
        if (Circuit.isNegated(whole.output()) || whole.kind(top) != Circuit.Kind.AND || whole.inputCount(top) != 2) {
            return List.of();
        }
        Circuit.Builder builder = Circuit.builder(budget);
        builder.declareVariables(whole.variableCount());
        int[] sides = new CircuitCopy(whole, builder, builder::variable, budget)
                .inOrder(whole.input(top, 0), whole.input(top, 1));
        List<Summand> summands = new ArrayList<>();
        // A negated side always fails as a DNF. Any other is one minus its failing.
        for (int failing = 0; failing < 4; failing++) {
            int sign = 1;
            int any = Circuit.FALSE;
            for (int side = 0; side < 2; side++) {
                boolean fails = (failing >> side & 1) != 0;
                sign *= Circuit.isNegated(sides[side]) ? (fails ? 1 : 0) : (fails ? -1 : 1);
                any = fails ? builder.or(any, sides[side] & ~1) : any;
            }
            if (sign == 0) {
                continue;
            }
            Event event = Circuit.node(any) == 0
                    ? null
                    : event(builder.build(any), task.circuit().weights(), allowance);
            if (event == null && any != Circuit.FALSE) {
                return List.of();
            }
            summands.add(new Summand(sign, event));
        }
        return summands;
    }

    private static @Nullable Event event(Circuit circuit, Weights weights, Allowance allowance) {
        Budget budget = allowance.budget();
        Cone cone = new ConeExtractor(circuit, budget).extract(circuit.output(), budget);
        return Event.of(ChoiceCircuit.of(cone, weights, budget), allowance);
    }

    private static @Nullable Bounds sum(List<Summand> summands, double threshold, Allowance allowance) {
        double rounding = summands.size() * Math.ulp(1.0);
        double low = -rounding;
        double gap = 2 * rounding;
        for (Summand summand : summands) {
            Bounds fired = summand.event == null ? Bounds.NEVER : summand.event.bounds(threshold, allowance);
            if (fired == null) {
                return null;
            }
            low += summand.sign > 0 ? fired.negate().low() : -fired.negate().high();
            gap += fired.gap().doubleValue();
        }
        double holds = Math.max(0, low);
        double high = Math.min(1, low + gap);
        return Bounds.of(holds, 1 - high, Math.max(rounding, high - holds));
    }

    private static <R> Candidate<R> candidate(
            double steps,
            Question<R> question,
            Precision precision,
            BiFunction<Double, Allowance, @Nullable Bounds> round) {
        double whole = Tuning.CONDITIONING_WORK_PER_VARIABLE * steps;
        Rounds rounds = new Rounds(precision, whole <= Tuning.MAX_WORK);
        Cost cost = Cost.of(whole <= Tuning.MAX_WORK ? whole / Tuning.CONDITIONING_SAVING : Double.POSITIVE_INFINITY);
        return new Candidate<>(() -> NAME, cost.withTrial(Tuning.MIN_ALLOWANCE, false), allowance -> {
            rounds.run(threshold -> round.apply(threshold, allowance), allowance);
            return Attempt.answered(question.fromBounds(rounds.best()));
        });
    }
}
