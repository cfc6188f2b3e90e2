package org.h2prob.compiler.internal.solve;

import java.util.List;
import java.util.Locale;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cone.Binding;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.tables.GateTables;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.h2prob.compiler.internal.tables.WeightTables;
import org.jspecify.annotations.Nullable;

/**
 * A bag program as a candidate: run on numbers if those answer the question, and else on gates.
 *
 * @param order says where its bags came from
 * @param width that of the decomposition, or {@link Cost#NO_WIDTH} if the order follows none
 */
record ProgramRun(BagProgram program, String order, int width) {
    /** The bytes that a recorded conjunction takes while it is made. */
    private static final long BYTES_PER_CONJUNCTION = 128;

    ProgramRun over(Binding binding) {
        return new ProgramRun(program.over(binding), order, width);
    }

    /** Returns the cost if every state can be reached. */
    Cost cost(Question<?> question) {
        double each = question.passes() == 0 ? Tuning.CACHED_ENTRY_WORK : question.passes();
        return Cost.of(each * program.cost()).atWidth(width, Math.scalb((double) Double.BYTES, program.stateBits()));
    }

    /** Returns the candidate for a program that has answered a cone of the same shape, and so goes first. */
    <R> Candidate<R> first(Task<R> task) {
        return new Candidate<>(
                () -> describe(task.question()), Cost.of(0), allowance -> Attempt.answered(answer(task, allowance)));
    }

    /** Returns the candidates for a decomposition of the circuit, whose tables are likely to be nearly full. */
    <R> List<Candidate<R>> dense(Task<R> task) {
        double hope = Math.scalb(program.cost() * Math.max(1, task.question().passes()), -Tuning.SPARE_BITS);
        return withDropping(
                task,
                new Candidate<>(
                        () -> describe(task.question()),
                        cost(task.question()).withTrial(hope, false),
                        allowance -> Attempt.answered(answerAndRemember(task, allowance))));
    }

    /** Returns the candidates for an order in which the gates may be so correlated that the bound says nothing. */
    <R> List<Candidate<R>> sparse(Task<R> task) {
        double trial = Tuning.FIRST_SPARSE_RUN * task.decompositionWork();
        if (program.staysSparse()) {
            trial = Math.max(
                    trial,
                    Math.min(
                            Tuning.CORRELATED_RUN_WORK,
                            Tuning.CORRELATED_RUN_WORK_PER_WIRE * task.cone().wireCount()));
        }
        Cost cost = cost(task.question())
                .withTrial(trial * Math.max(1, task.question().passes()), true);
        return withDropping(task, new Candidate<>(() -> describe(task.question()), cost, allowance -> {
            R result = answerAndRemember(task, allowance);
            return new Attempt.Answered<>(
                    result, result instanceof Compiled compiled ? workToShrink(compiled, task, allowance) : 0);
        }));
    }

    /** Returns a candidate, and after it the one that drops light states if that could save much. */
    private <R> List<Candidate<R>> withDropping(Task<R> task, Candidate<R> exact) {
        Precision precision = task.question().precision();
        if (precision == null || program.cost() < Tuning.MIN_WORK_FOR_DROPPING) {
            return List.of(exact);
        }
        Rounds rounds = new Rounds(precision, false);
        return List.of(
                exact,
                new Candidate<>(
                        () -> describe(precision) + ", without the light ones",
                        Cost.unknown(task.firstTrial()),
                        allowance -> {
                            LeafWeights leaves = new LeafWeights(
                                    program.binding().leaves(), task.circuit().weights(), allowance.budget());
                            rounds.run(
                                    threshold -> WeightTables.runDropping(program, leaves, threshold, allowance),
                                    allowance);
                            return Attempt.answered(task.question().fromBounds(rounds.best()));
                        }));
    }

    /** A run that was quick enough may still have recorded a large circuit, and every question pays for its size. */
    private static double workToShrink(Compiled compiled, Task<?> task, Allowance allowance) {
        long size = compiled.nnf().elementCount();
        boolean isLarge = size
                > Math.max(
                        Tuning.LARGE_DDNNF,
                        (long) Tuning.LARGE_DDNNF_PER_WIRE * task.cone().wireCount());
        return isLarge && allowance.budget().allows(BYTES_PER_CONJUNCTION * size)
                ? Tuning.WORK_PER_CONJUNCTION * size
                : 0;
    }

    private <R> R answerAndRemember(Task<R> task, Allowance allowance) {
        R result = answer(task, allowance);
        task.solvers().remember(task.cone(), this);
        return result;
    }

    private <R> R answer(Task<R> task, Allowance allowance) {
        return answer(task.question(), task.circuit().weights(), task.circuit().rows(), allowance);
    }

    <R> R answer(Question<R> question, Weights weights, @Nullable RowWeights rows, Allowance allowance) {
        R result = question.fromTables(program, weights, rows, allowance);
        return result != null
                ? result
                : question.fromDdnnf(GateTables.run(program, allowance), weights, rows, allowance.budget());
    }

    String describe(Question<?> question) {
        return String.format(
                Locale.ROOT,
                "%s along %s%s: %s, with states of up to %s",
                question.passes() == 0 ? "a d-SDNNF" : "tables",
                order,
                width == Cost.NO_WIDTH ? "" : ", of width " + width,
                Explanation.count(program.size(), "bag"),
                Explanation.count(program.stateBits(), "bit"));
    }
}
