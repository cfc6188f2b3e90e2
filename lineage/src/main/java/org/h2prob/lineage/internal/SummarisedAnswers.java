package org.h2prob.lineage.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.circuit.ForwardPass;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.sums.Convolution;
import org.h2prob.lineage.internal.aggregate.DependentFacts;
import org.h2prob.lineage.internal.aggregate.Summaries;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.method.Refusals;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Keys;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * The answers of a query with aggregates or ranks, where only their probabilities are wanted. Every grouped relation is
 * first tried with {@link Summaries}. One for which that proves unsound gets gates, and the query is evaluated again.
 */
final class SummarisedAnswers implements AnswerRoute {
    /**
     * The floor of the distributions behind answers that may be left out below 1e-30. It leaves room for the sum of all
     * that is trimmed.
     */
    private static final double LISTING_FLOOR = 1e-48;

    private final PlainAnswers answers;
    private final Truncation truncation;
    private final Budget scope;

    /** What is asked, with views in normal form. */
    record Request(View query, Database database, @Nullable Evidence evidence, Purpose purpose) {}

    private SummarisedAnswers(Request request, Set<GroupedRelation> gated, Explanation explanation, Budget scope) {
        this.scope = scope;
        boolean holdsValues = request.purpose != Purpose.WEIGHTS && Truncation.holdsValues(request.query);
        Evidence given = request.evidence;
        Summaries summaries = new Summaries(
                gated,
                holdsValues && given == null ? LISTING_FLOOR : Convolution.LOWEST_FLOOR,
                request.purpose != Purpose.ESTIMATE,
                request.purpose == Purpose.POSSIBILITY,
                scope);
        answers = new PlainAnswers(
                request.query,
                summaries.over(request.database),
                given == null ? null : new Evidence(given.query(), summaries.over(given.database())),
                Method.BY_COST,
                false,
                explanation,
                scope);
        try {
            requireSound(request, summaries);
        } catch (RuntimeException failure) {
            answers.close();
            throw failure;
        }
        truncation = new Truncation(
                summaries.lost(),
                holdsValues,
                summaries.hasCutValues() ? () -> missing(request, gated, summaries) : null);
        explanation.addAside(
                "Groups", () -> Explanation.count(summaries.count(), "distribution") + " found by convolution");
    }

    /** Throws if a lineage reads both a summary and something else that depends on its rows. */
    private void requireSound(Request request, Summaries summaries) {
        if (request.database instanceof DependentFacts && summaries.readsStoredFacts(answers.lineage())) {
            throw new TooWideException("The rows of a group in the network could not be summarised");
        }
        summaries.requireIndependent(answers.lineage());
        if (request.evidence != null) {
            summaries.requireIndependent(answers.evidenceLineage());
        }
    }

    /** Returns null if the query has nothing to summarise, or if its groups all need gates. */
    static @Nullable SummarisedAnswers of(Request request, Settings settings, Explanation explanation, Budget budget) {
        Evidence evidence = request.evidence;
        List<View> views = evidence == null ? List.of(request.query) : List.of(request.query, evidence.view());
        if (settings.method() != Method.BY_COST || views.stream().noneMatch(View::hasGroups)) {
            return null;
        }
        if (views.stream().noneMatch(View::isRecursive)) {
            return evaluate(request, Set.of(), explanation, budget);
        }
        Goal.Atom counted = evidence == null ? ReachedRows.onlyAggregation(request.query) : null;
        if (counted == null) {
            return null;
        }
        Candidate<SummarisedAnswers> ofNetwork = new Candidate<>(() -> "the reached nodes", Cost.of(0), allowance -> {
            ReachedRows rows = ReachedRows.of(request.query, counted, request.database, settings, allowance.budget());
            return rows == null
                    ? Attempt.declined("The rows are not the nodes of a network with two-way links")
                    : Attempt.prepared(List.of(candidate(
                            new Request(rows.query, rows, null, request.purpose), Set.of(), explanation, budget)));
        });
        return Planner.first(List.of(ofNetwork), Explanation.UNREAD, budget).best();
    }

    private static SummarisedAnswers evaluate(
            Request request, Set<GroupedRelation> gated, Explanation explanation, Budget budget) {
        return Planner.first(List.of(candidate(request, gated, explanation, budget)), Explanation.UNREAD, budget)
                .orElseThrow(Refusals::withAdvice);
    }

    private static Candidate<SummarisedAnswers> candidate(
            Request request, Set<GroupedRelation> gated, Explanation explanation, Budget budget) {
        return new Candidate<>(() -> "summaries of the groups", Cost.of(0), allowance -> {
            Budget scope = budget.scope();
            try {
                return Attempt.answered(new SummarisedAnswers(request, gated, explanation, scope));
            } catch (Summaries.Entangled entangled) {
                scope.close();
                explanation.addAside("Groups", () -> "some need gates, since an answer reads their rows in two ways");
                Set<GroupedRelation> more = new HashSet<>(gated);
                more.add(entangled.relation());
                return Attempt.prepared(List.of(candidate(request, more, explanation, budget)));
            } catch (RuntimeException failure) {
                scope.close();
                throw failure;
            }
        });
    }

    /** Returns the rows that the query may return if no value is cut off, and that are not among our own. */
    private Table missing(Request request, Set<GroupedRelation> gated, Summaries summaries) {
        if (tuples().size() == mostAnswers(request.query, summaries)) {
            return Table.empty(request.query.arity());
        }
        Request again = new Request(request.query, request.database, request.evidence, Purpose.POSSIBILITY);
        try (SummarisedAnswers possible = evaluate(again, gated, Explanation.UNREAD, scope)) {
            int[] positions = Keys.positions(tuples(), possible.tuples(), possible.scope);
            return possible.tuples().filter(row -> positions[row] < 0, scope);
        }
    }

    /** A query that only picks among the groups of one aggregation has at most one answer for each. */
    private static int mostAnswers(View query, Summaries summaries) {
        if (query.arity() == 0 || query.rules().size() != 1) {
            return query.arity() == 0 ? 1 : Integer.MAX_VALUE;
        }
        Rule rule = query.rules().get(0);
        List<Goal> readings =
                rule.goals().stream().filter(Goal.Reading.class::isInstance).toList();
        if (readings.size() == 1
                && readings.get(0) instanceof Goal.Atom atom
                && atom.relation() instanceof Aggregation groups
                && !groups.hasInputs()
                && !groups.rows().hasGroups()) {
            IntList keys = IntArrayList.wrap(atom.variables(), groups.keys().length);
            return Arrays.stream(rule.head()).allMatch(keys::contains)
                    ? summaries.groupCount(groups)
                    : Integer.MAX_VALUE;
        }
        return Integer.MAX_VALUE;
    }

    /** Returns the probability of a query without columns. */
    Bounds probability(Precision precision, Explanation explanation) {
        if (tuples().isEmpty()) {
            truncation.requireComplete(Extended.ONE);
            return Bounds.NEVER;
        }
        try (ProbabilityInquiry inquiry = new ProbabilityInquiry(precision, Method.BY_COST, scope)) {
            List<Candidate<Bounds>> routes = routesOf(0, inquiry, scope);
            List<Candidate<Bounds>> candidates = routes.isEmpty() ? inquiry.candidates(lineage(), scope) : routes;
            return truncation.checked(
                    Planner.run(candidates, inquiry, Limits.STANDARD, explanation, scope)
                            .orElseThrow(Refusals::withAdvice),
                    precision);
        }
    }

    @Override
    public Truncation truncation() {
        return truncation;
    }

    @Override
    public List<Candidate<BoundsArray>> shortcuts(Precision precision, Limits limits) {
        return List.of(
                new Candidate<>(() -> "all answers from one pass over independent gates", Cost.of(0), allowance -> {
                    BoundsArray all = ForwardPass.probabilities(lineage(), scope);
                    return all == null ? Attempt.prepared(List.of()) : Attempt.answered(all);
                }));
    }

    @Override
    public Table tuples() {
        return answers.tuples();
    }

    @Override
    public Lineage lineage() {
        return answers.lineage();
    }

    @Override
    public <R> List<Candidate<R>> evidence(Inquiry<R> inquiry, Budget budget) {
        return answers.evidence(inquiry, budget);
    }

    @Override
    public <R> List<Candidate<R>> routesOf(int answer, Inquiry<R> inquiry, Budget budget) {
        return answers.routesOf(answer, inquiry, budget);
    }

    @Override
    public void close() {
        answers.close();
        scope.close();
    }
}
