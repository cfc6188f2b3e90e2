package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;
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
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * The answers of a query with aggregates or ranks, where only their probabilities are wanted. Every grouped relation is
 * first tried with {@link Summaries}. One for which that proves unsound gets gates, and the query is evaluated again.
 */
final class SummarisedAnswers implements AnswerRoute {
    /** An answer that holds the value of an aggregate may be left out below this probability. */
    private static final Extended LEAST_LISTED = Extended.of(1e-30);

    /** The floor of the distributions behind such answers. It leaves room for the sum of all that is trimmed. */
    private static final double LISTING_FLOOR = 1e-48;

    private static final Extended MARGIN = Extended.of(1 / Tuning.EXACT_GAP);

    private final PlainAnswers answers;
    private final boolean holdsValues;
    private final Budget scope;

    /** Below this, a probability may have lost digits to outcomes that were left out. */
    private final Extended leastExact;

    /** What is asked, with views in normal form. */
    record Request(View query, Database database, @Nullable Evidence evidence, boolean mustBeExact) {}

    private SummarisedAnswers(Request request, Set<GroupedRelation> gated, Explanation explanation, Budget scope) {
        this.scope = scope;
        holdsValues = holdsValues(request.query);
        Evidence given = request.evidence;
        Summaries summaries = new Summaries(
                gated,
                holdsValues && given == null ? LISTING_FLOOR : Convolution.LOWEST_FLOOR,
                request.mustBeExact,
                scope);
        answers = new PlainAnswers(
                request.query,
                summaries.over(request.database),
                given == null ? null : new Evidence(given.query(), summaries.over(given.database())),
                Method.BY_COST,
                false,
                explanation,
                scope);
        if (request.database instanceof DependentFacts && summaries.readsStoredFacts(answers.lineage())) {
            throw new TooWideException("The rows of a group in the network could not be summarised");
        }
        summaries.requireIndependent(answers.lineage());
        if (given != null) {
            Inquiry<Void> check = (evidence, unused) -> {
                summaries.requireIndependent(evidence);
                return List.of();
            };
            answers.evidence(check, scope);
        }
        leastExact = summaries.lost().times(MARGIN);
        explanation.addAside("Groups", () -> Explanation.count(summaries.count(), "outcome") + " found by convolution");
    }

    /** Returns null if the query has nothing to summarise, or if its groups all need gates. */
    static @Nullable SummarisedAnswers of(Request request, Settings settings, Explanation explanation, Budget budget) {
        Evidence evidence = request.evidence;
        List<View> views = evidence == null ? List.of(request.query) : List.of(request.query, evidence.view());
        if (settings.method() != Method.BY_COST || views.stream().noneMatch(View::hasGroups)) {
            return null;
        }
        if (views.stream().noneMatch(View::isRecursive)) {
            return Planner.first(List.of(candidate(request, Set.of(), explanation, budget)), Explanation.UNREAD, budget)
                    .orElseThrow(Refusals::withAdvice);
        }
        Goal.Atom counted = evidence == null ? ReachedRows.onlyAggregation(request.query) : null;
        if (counted == null) {
            return null;
        }
        Candidate<SummarisedAnswers> ofNetwork = new Candidate<>(() -> "the reached nodes", Cost.of(0), allowance -> {
            ReachedRows rows = ReachedRows.of(request.query, counted, request.database, settings, allowance.budget());
            return rows == null
                    ? Attempt.declined("The rows are not the nodes of a network with two-way links")
                    : Attempt.prepared(List.of(
                            candidate(new Request(rows.query, rows, null, false), Set.of(), explanation, budget)));
        });
        return Planner.first(List.of(ofNetwork), Explanation.UNREAD, budget).best();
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
            } catch (LimitExceededException refusal) {
                scope.close();
                throw refusal;
            }
        });
    }

    /** Returns whether every rule selects an aggregate or a rank, or something computed from one. */
    private static boolean holdsValues(View query) {
        return query.rules().stream().allMatch(rule -> {
            BitSet computed = new BitSet();
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Atom atom && atom.relation() instanceof GroupedRelation groups) {
                    IntStream.range(0, groups.arity())
                            .filter(column ->
                                    groups.source(column) == Goal.NONE && atom.variables()[column] != Goal.NONE)
                            .forEach(column -> computed.set(atom.variables()[column]));
                }
            }
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Call call
                        && call.result() != Goal.NONE
                        && Arrays.stream(call.arguments()).anyMatch(computed::get)) {
                    computed.set(call.result());
                }
            }
            return Arrays.stream(rule.head()).anyMatch(computed::get);
        });
    }

    /** Returns the probability of a query without columns. */
    Bounds probability(Precision precision, Explanation explanation) {
        if (tuples().isEmpty()) {
            return checked(Bounds.NEVER, precision);
        }
        try (ProbabilityInquiry inquiry = new ProbabilityInquiry(precision, Method.BY_COST, scope)) {
            List<Candidate<Bounds>> routes = routesOf(0, inquiry, scope);
            List<Candidate<Bounds>> candidates = routes.isEmpty() ? inquiry.candidates(lineage(), scope) : routes;
            return checked(
                    Planner.run(candidates, inquiry, Limits.STANDARD, explanation, scope)
                            .orElseThrow(Refusals::withAdvice),
                    precision);
        }
    }

    private Bounds checked(Bounds result, Precision precision) {
        Extended smaller = precision.needsComplement() && result.fails().compareTo(result.holds()) < 0
                ? result.fails()
                : result.holds();
        if (smaller.compareTo(leastExact) < 0 && (precision.belowDoubles() || leastExact.doubleValue() > 0)) {
            throw tooSmall();
        }
        return result;
    }

    @Override
    public Extended given(Extended joint, Extended evidence) {
        Extended probability = joint.dividedBy(evidence);
        if (leastExact.isZero()) {
            return probability;
        }
        Extended doubtful = leastExact.dividedBy(evidence);
        if (holdsValues && doubtful.compareTo(LEAST_LISTED) <= 0) {
            return probability.compareTo(LEAST_LISTED) < 0 ? Extended.ZERO : probability;
        }
        if (probability.compareTo(doubtful) < 0 && doubtful.doubleValue() > 0) {
            throw tooSmall();
        }
        return probability;
    }

    private LimitExceededException tooSmall() {
        return new LimitExceededException(String.format(
                Locale.ROOT,
                "A probability is below 1e%.0f, where the distribution of an aggregate or a rank has been cut off. A"
                        + " COUNT or SUM that is only compared with a limit, as in HAVING SUM(x) >= 100, has no such cut",
                Math.ceil(leastExact.log() / Math.log(10))));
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
