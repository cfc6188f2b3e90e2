package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.ImportanceQuestion;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.method.Refusals;
import org.h2prob.lineage.internal.normal.DatalogText;
import org.h2prob.lineage.internal.normal.Hierarchy;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.worlds.CompiledLineage;
import org.jspecify.annotations.Nullable;

/**
 * Answers one call. Every question takes the same path, which {@link #ask} spells out.
 *
 * <p>What it returns counts against the budget. Each method throws {@link LimitExceededException} if the work would go
 * past a limit.
 */
public final class Inference {
    private final Database database;
    private final Settings settings;
    private final Budget budget;
    private final Explanation explanation;

    public Inference(Database database, Settings settings, Budget budget) {
        this(database, settings, budget, Explanation.UNREAD);
    }

    private Inference(Database database, Settings settings, Budget budget, Explanation explanation) {
        this.database = database;
        this.settings = settings;
        this.budget = budget;
        this.explanation = explanation;
    }

    /** From a query to its routes, from those to lineages, and from those through the solvers to a result. */
    private <R> R ask(PreparedQuery query, Inquiry<R> inquiry, UnaryOperator<List<Candidate<R>>> withShortcuts) {
        try (Budget scope = budget.scope()) {
            View normalForm = query.booleanForm();
            List<Candidate<R>> routes = withShortcuts.apply(routes(normalForm, inquiry, scope));
            Outcome<R> outcome = Planner.run(routes, inquiry, Limits.STANDARD, explanation, scope);
            return outcome.orElseThrow(Refusals::withAdvice);
        }
    }

    private <R> List<Candidate<R>> routes(View query, Inquiry<R> inquiry, Budget scope) {
        return query.isRecursive()
                ? new RecursiveAnswers(query, database, null, settings, explanation, scope).candidates(inquiry, budget)
                : new LineageBuilder(settings.method(), explanation, budget)
                        .candidates(query, database, inquiry, scope);
    }

    /** Returns the probability that the query has an answer, with that of its having none. */
    public Bounds probability(PreparedQuery query, Precision precision) {
        try (SummarisedAnswers answers = summarised(query.booleanForm(), null, Purpose.EXACT)) {
            if (answers != null) {
                return answers.probability(precision, explanation);
            }
        }
        try (Budget scope = budget.scope();
                ProbabilityInquiry inquiry = new ProbabilityInquiry(precision, settings.method(), budget)) {
            Lifting lifting = new Lifting(query.booleanForm(), database, null, settings.method(), scope);
            return ask(query, inquiry, routes -> lifting.probability(precision, routes));
        }
    }

    /** Returns the probability that the query has an answer, as the nearest double. */
    public double value(PreparedQuery query) {
        return probability(query, Precision.VALUE).value().doubleValue();
    }

    /** Returns the query's lineage with its facts and their importance, and with no d-SDNNF recorded yet. */
    public CompiledLineage analyse(PreparedQuery query) {
        try (Budget scope = budget.scope();
                WorldInquiry<Importance> inquiry = new WorldInquiry<>(
                        ImportanceQuestion.QUESTION,
                        settings.method(),
                        new Lifting(query.booleanForm(), database, null, settings.method(), scope)::importance,
                        budget)) {
            WorldInquiry.Result<Importance> result =
                    ask(query, new ImportanceInquiry(inquiry, budget), UnaryOperator.identity());
            return CompiledLineage.analysed(
                    result.encoding(), result.answer(), query.isMonotone(), settings.method(), budget);
        }
    }

    /** Returns the query's lineage as a d-SDNNF. */
    public CompiledLineage compile(PreparedQuery query) {
        try (WorldInquiry<Compiled> inquiry = new WorldInquiry<>(Recording.QUESTION, settings.method(), budget)) {
            WorldInquiry.Result<Compiled> result = ask(query, inquiry, UnaryOperator.identity());
            return CompiledLineage.recorded(
                    result.encoding(), result.answer(), query.isMonotone(), settings.method(), budget);
        }
    }

    /** Returns the condition under which the query has an answer. It has no negation unless the query has. */
    public Lineage lineage(PreparedQuery query) {
        return lineage(query, false);
    }

    /** As {@link #lineage}, in a form that may be wider, and in which negations cancel if those of the query do. */
    public Lineage lineageForWitnesses(PreparedQuery query) {
        return lineage(query, true);
    }

    private Lineage lineage(PreparedQuery query, boolean keepsPolarity) {
        View view = query.booleanForm();
        if (view.isRecursive()) {
            try (Budget scope = budget.scope()) {
                return new RecursiveAnswers(view, database, null, settings, explanation, scope)
                        .holds(keepsPolarity, budget);
            }
        }
        LineageBuilder builder = new LineageBuilder(settings.method(), explanation, budget);
        return builder.lineage(new int[] {builder.holds(view, database)}, 1, Circuit.TRUE, database);
    }

    /** Returns the answers that have a probability above 0, with the condition of each. */
    public AnswerLineages lineages(PreparedQuery query) {
        try (AnswerSolver solver = solver(query.answerForm(), null, Purpose.LINEAGE)) {
            Lineage lineage = solver.route().lineage();
            IntPredicate isPossible;
            if (query.isMonotone() && lineage.distribution().blocks() == null) {
                isPossible = BlockEncoding.encode(lineage, budget).trueInFullestWorld(budget)::get;
            } else {
                BoundsArray probabilities = solver.exact().orElseThrow(Refusals::withAdvice);
                isPossible = answer -> !probabilities.get(answer).holds().isZero();
            }
            return AnswerLineages.of(solver.route().tuples(), lineage, isPossible, budget);
        }
    }

    /** Returns the answers that have a probability above 0, however small. */
    public Answers answers(PreparedQuery query) {
        return exact(query.answerForm(), null);
    }

    /**
     * Returns the probability that the query has an answer, given the evidence.
     *
     * @throws ImpossibleEvidenceException if the evidence has probability 0
     */
    public double probabilityGiven(PreparedQuery query, Evidence evidence) {
        return exact(query.booleanForm(), evidence).first();
    }

    /** Returns the answers that are possible given the evidence. See {@link #probabilityGiven}. */
    public Answers answersGiven(PreparedQuery query, Evidence evidence) {
        return exact(query.answerForm(), evidence);
    }

    /** Returns the probability if that is cheap, and else within a factor 1 ± epsilon with probability 1 − delta. */
    public double approximate(PreparedQuery query, double epsilon, double delta) {
        return approximate(query.booleanForm(), epsilon, delta).first();
    }

    /** Returns the possible answers, each as {@link #approximate} would give it. */
    public Answers approximateAnswers(PreparedQuery query, double epsilon, double delta) {
        return approximate(query.answerForm(), epsilon, delta);
    }

    /** Returns bounds for each answer that may be possible. The seconds count from when the rows have been read. */
    public AnswerBounds bounds(PreparedQuery query, double gap, double seconds) {
        try (AnswerSolver solver = solver(query.answerForm(), null, Purpose.ESTIMATE)) {
            return solver.bounds(gap, seconds, database.distribution().factCount());
        }
    }

    /** Finds the probability of the query, and returns how; or how far it got, if the query is over a limit. */
    public String explain(PreparedQuery query) {
        return explaining((inference, text) -> {
            text.add("Query", () -> DatalogText.of(query.booleanForm()));
            text.add("Shape", () -> Hierarchy.shapeOf(query.booleanForm()).toString());
            double result = inference.value(query);
            text.add("Result", () -> Double.toString(result));
        });
    }

    /**
     * Finds the probability of each answer, and returns how, with the steps of the hardest.
     *
     * @param describe gives the text of an answer from the codes of its columns
     */
    public String explainAnswers(PreparedQuery query, Function<int[], String> describe) {
        return explaining((inference, text) -> {
            text.add("Answers", query::text);
            try (AnswerSolver solver = inference.solver(query.answerForm(), null, Purpose.EXACT)) {
                Outcome<BoundsArray> outcome = solver.exact();
                Table tuples = solver.route().tuples();
                int hardest = solver.hardest();
                text.add("Count", () -> Explanation.count(tuples.size(), "row") + " that the query may return");
                if (hardest >= 0) {
                    text.add(
                            "Hardest",
                            () -> describe.apply(Arrays.stream(tuples.columns())
                                    .mapToInt(column -> column[hardest])
                                    .toArray()));
                    solver.alone(hardest, text);
                }
                outcome.orElseThrow(Refusals::withAdvice);
            }
        });
    }

    private String explaining(BiConsumer<Inference, Explanation> work) {
        Explanation text = Explanation.start();
        try (Budget scope = budget.scope()) {
            work.accept(new Inference(database, settings, scope, text), text);
        } catch (LimitExceededException refusal) {
            text.add("Refused", () -> "over a limit. " + refusal.getMessage());
        }
        return text.toString();
    }

    private Answers exact(View query, @Nullable Evidence evidence) {
        try (AnswerSolver solver = solver(query, evidence, Purpose.EXACT)) {
            Extended total = evidence == null ? Extended.ONE : probabilityOfEvidence(evidence, solver.route());
            Truncation truncation = solver.route().truncation();
            BoundsArray joint = solver.exact().orElseThrow(Refusals::withAdvice);
            Answers answers = Answers.possible(
                    solver.route().tuples(),
                    answer -> truncation.given(joint.get(answer).value(), total),
                    new BitSet(),
                    budget);
            truncation.requireComplete(total);
            return answers;
        }
    }

    /** Returns every answer that may be possible, however unlikely, for a caller who decides what error matters. */
    WeighedAnswers weighed(PreparedQuery query) {
        try (AnswerSolver solver = solver(query.answerForm(), null, Purpose.WEIGHTS)) {
            return WeighedAnswers.of(solver.route(), solver.exact().orElseThrow(Refusals::withAdvice), budget);
        }
    }

    private Extended probabilityOfEvidence(Evidence evidence, AnswerRoute route) {
        try (Budget scope = budget.scope();
                ProbabilityInquiry inquiry = new ProbabilityInquiry(Precision.RATIO, settings.method(), scope)) {
            Lifting lifting = new Lifting(evidence.view(), evidence.database(), null, settings.method(), scope);
            Extended total = Planner.run(
                            lifting.probability(Precision.RATIO, route.evidence(inquiry, scope)),
                            inquiry,
                            Limits.STANDARD,
                            explanation,
                            scope)
                    .orElseThrow(Refusals::withAdvice)
                    .value();
            if (total.isZero()) {
                throw evidence.view().hasGroups() && route.truncation().hidesValues()
                        ? route.truncation().refusal()
                        : new ImpossibleEvidenceException();
            }
            return total;
        }
    }

    private Answers approximate(View query, double epsilon, double delta) {
        Guarantee guarantee = new Guarantee(epsilon, delta, settings.maxSamples());
        try (AnswerSolver solver = solver(query, null, Purpose.ESTIMATE)) {
            return solver.approximate(guarantee, settings.seed());
        }
    }

    private AnswerSolver solver(View query, @Nullable Evidence evidence, Purpose purpose) {
        AnswerRoute route = route(query, evidence, purpose);
        Lifting lifting = new Lifting(query, database, evidence, settings.method(), budget);
        return new AnswerSolver(route, lifting, settings.method(), explanation, budget);
    }

    private AnswerRoute route(View query, @Nullable Evidence evidence, Purpose purpose) {
        boolean keepsLineage = purpose == Purpose.LINEAGE;
        AnswerRoute summarised = keepsLineage ? null : summarised(query, evidence, purpose);
        if (summarised != null) {
            return summarised;
        }
        if (query.isRecursive() || (evidence != null && evidence.view().isRecursive())) {
            return new RecursiveAnswers(query, database, evidence, settings, explanation, budget);
        }
        return new PlainAnswers(query, database, evidence, settings.method(), keepsLineage, explanation, budget);
    }

    private @Nullable SummarisedAnswers summarised(View query, @Nullable Evidence evidence, Purpose purpose) {
        return SummarisedAnswers.of(
                new SummarisedAnswers.Request(query, database, evidence, purpose), settings, explanation, budget);
    }
}
