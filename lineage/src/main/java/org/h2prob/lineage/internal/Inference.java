package org.h2prob.lineage.internal;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.estimate.Estimator;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.lineage.internal.blocks.BlockEncoding;
import org.h2prob.lineage.internal.blocks.WeightedCircuit;
import org.h2prob.lineage.internal.instance.Database;
import org.h2prob.lineage.internal.instance.Distribution;
import org.h2prob.lineage.internal.normal.Hierarchy;
import org.h2prob.lineage.internal.normal.QueryText;
import org.h2prob.lineage.internal.query.View;

/**
 * Answers one call: from a query to its lineage, and from that to probabilities.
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

    /** Returns the condition under which the query has an answer. */
    public Lineage lineage(PreparedQuery query) {
        LineageBuilder builder = builder();
        return builder.lineage(builder.holds(query.booleanForm(), database), database, query.isMonotone());
    }

    /** Returns the answers that have a probability above 0, with the condition of each. */
    public AnswerLineages lineages(PreparedQuery query) {
        AnswerLineages candidates = candidates(query);
        WeightedCircuit encoded = encode(candidates.shared(), candidates.outputs());
        if (query.isMonotone() && candidates.shared().distribution().blocks() == null) {
            return candidates.where(encoded.trueInFullestWorld(budget)::get, budget);
        }
        Extended[] probabilities = solver().probabilities(encoded);
        return candidates.where(answer -> !probabilities[answer].isZero(), budget);
    }

    /** Returns the probability that the query has an answer, with its complement and its logarithm. */
    public Probability probability(PreparedQuery query) {
        return probability(query, solver());
    }

    /** Returns that probability alone, which saves work where it is too small for a double. */
    public double value(PreparedQuery query) {
        return probability(query, new ExactSolver(settings.method(), false, explanation, budget))
                .value();
    }

    private Probability probability(PreparedQuery query, ExactSolver solver) {
        if (query.booleanForm().isRecursive()) {
            Lineage lineage = builder().narrowestRecursive(query.booleanForm(), database);
            return solver.probability(encode(lineage, lineage.circuit().output()));
        }
        try (Budget scope = budget.scope()) {
            return new RouteRace(query.booleanForm(), builder(), solver, database, explanation, scope)
                    .probability(settings.method());
        }
    }

    /** Returns the answers that have a probability above 0, however small. */
    public Answers answers(PreparedQuery query) {
        if (query.answerForm().isRecursive()) {
            return exact(
                    new RecursiveAnswers(query.answerForm(), database, null, database, settings, budget), Extended.ONE);
        }
        return exact(candidates(query), Extended.ONE);
    }

    /**
     * Returns the probability that the query has an answer, given that the evidence has one.
     *
     * @param evidenceDatabase what the evidence reads, which must number facts as this call's database does
     * @throws ImpossibleEvidenceException if the evidence has probability 0
     */
    public double probabilityGiven(PreparedQuery query, PreparedQuery evidence, Database evidenceDatabase) {
        Answers answers = given(query.booleanForm(), evidence, evidenceDatabase);
        return answers.size() == 0 ? 0 : answers.probabilities()[0];
    }

    /** Returns the answers that are possible given the evidence. See {@link #probabilityGiven}. */
    public Answers answersGiven(PreparedQuery query, PreparedQuery evidence, Database evidenceDatabase) {
        return given(query.answerForm(), evidence, evidenceDatabase);
    }

    /** Returns the probability if that is cheap, and else within a factor 1 ± epsilon with probability 1 − delta. */
    public double approximate(PreparedQuery query, double epsilon, double delta) {
        Answers answers = approximate(query.booleanForm(), new Guarantee(epsilon, delta, settings.maxSamples()));
        return answers.size() == 0 ? 0 : answers.probabilities()[0];
    }

    /** Returns the possible answers, each as {@link #approximate} would give it. */
    public Answers approximateAnswers(PreparedQuery query, double epsilon, double delta) {
        return approximate(query.answerForm(), new Guarantee(epsilon, delta, settings.maxSamples()));
    }

    /** Finds the probability of the query, and returns how; or how far it got, if the query is over a limit. */
    public String explain(PreparedQuery query) {
        Explanation text = Explanation.start();
        text.add("Query", () -> QueryText.of(query.booleanForm()));
        text.add("Shape", () -> Hierarchy.shapeOf(query.booleanForm()).toString());
        try (Budget scope = budget.scope()) {
            Probability result = new Inference(database, settings, scope, text).probability(query);
            text.add("Result", () -> Double.toString(result.value()));
        } catch (LimitExceededException refusal) {
            text.add("Refused", () -> "over a limit. " + refusal.getMessage());
        }
        return text.toString();
    }

    private Answers given(View query, PreparedQuery evidence, Database evidenceDatabase) {
        if (query.isRecursive() || evidence.booleanForm().isRecursive()) {
            RecursiveAnswers both =
                    new RecursiveAnswers(query, database, evidence.booleanForm(), evidenceDatabase, settings, budget);
            Lineage condition = both.evidence();
            return exact(
                    both, probabilityOfEvidence(condition, condition.circuit().output()));
        }
        LineageBuilder builder = builder();
        int condition = builder.holds(evidence.booleanForm(), evidenceDatabase);
        AnswerLineages candidates = builder.answers(query, database, condition);
        return exact(candidates, probabilityOfEvidence(candidates.shared(), condition));
    }

    private Extended probabilityOfEvidence(Lineage lineage, int condition) {
        Extended total = solver().probabilities(encode(lineage, condition))[0];
        if (total.isZero()) {
            throw new ImpossibleEvidenceException();
        }
        return total;
    }

    private Answers exact(RecursiveAnswers candidates, Extended total) {
        Answers shared =
                settings.method() == Method.CLAUSES ? null : candidates.fromSharedPasses(total, Limit.STANDARD);
        return shared == null ? exact(candidates.lineages(budget), total) : shared;
    }

    /** Returns the probability of each candidate as a share of a total. */
    private Answers exact(AnswerLineages candidates, Extended total) {
        Extended[] joint = solver().probabilities(encode(candidates.shared(), candidates.outputs()));
        return Answers.possible(candidates, answer -> joint[answer].dividedBy(total), new BitSet(), budget);
    }

    private Answers approximate(View query, Guarantee guarantee) {
        if (!query.isRecursive()) {
            return approximate(builder().answers(query, database, Circuit.TRUE), guarantee);
        }
        RecursiveAnswers candidates = new RecursiveAnswers(query, database, null, database, settings, budget);
        return candidates.hasCycle()
                ? candidates.approximate(solver(), guarantee, settings.seed())
                : approximate(candidates.lineages(budget), guarantee);
    }

    private Answers approximate(AnswerLineages candidates, Guarantee guarantee) {
        Distribution distribution = candidates.shared().distribution();
        BitSet estimated = new BitSet();
        Extended[] probabilities = solver().probabilitiesWhereCheap(
                        encode(candidates.shared(), candidates.outputs()), answer -> {
                            estimated.set(answer);
                            // The estimator knows blocks itself. Their encoding would bring in negation, and lose rare
                            // events.
                            Circuit lineage = candidates.lineage(answer).circuit();
                            return Extended.of(Estimator.probability(
                                    lineage,
                                    distribution.probabilities(),
                                    distribution.blocks(),
                                    guarantee,
                                    settings.seed() + answer,
                                    budget));
                        });
        return Answers.possible(candidates, answer -> probabilities[answer], estimated, budget);
    }

    private AnswerLineages candidates(PreparedQuery query) {
        return builder().answers(query.answerForm(), database, Circuit.TRUE);
    }

    private WeightedCircuit encode(Lineage lineage, int... outputs) {
        return BlockEncoding.encode(lineage.circuit(), outputs, lineage.distribution(), budget);
    }

    private LineageBuilder builder() {
        return new LineageBuilder(settings, explanation, budget);
    }

    private ExactSolver solver() {
        return new ExactSolver(settings.method(), true, explanation, budget);
    }
}
