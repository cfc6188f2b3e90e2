package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.planner.Requirement;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.route.network.frontier.MatrixPass;
import org.h2prob.lineage.internal.route.network.frontier.NetworkDecomposition;
import org.h2prob.lineage.internal.route.network.frontier.NetworkProbabilities;
import org.h2prob.lineage.internal.route.network.frontier.Schedule;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;

/**
 * The methods for a network, as candidates for the planner.
 *
 * <table>
 *   <caption>Which method suits which network</caption>
 *   <tr><td>{@link ForwardAlgorithm}<td>no cycle, and few vertices reached at once
 *   <tr><td>{@link SubsetRecurrence}<td>few vertices, however dense
 *   <tr><td>{@link MatrixPass}<td>long and narrow
 *   <tr><td>{@link NetworkProbabilities}<td>small width, or reliable links and a width up to a few dozen
 *   <tr><td>{@link RegionBounds}<td>any other, for bounds
 * </table>
 */
public final class NetworkSolver {
    private final Network network;
    private final Precision precision;

    /** Whether all bounds are of use, since the caller takes what there is at a deadline. */
    private final boolean isTimed;

    private boolean isTooWide;

    /** Asks for each answer to be known well enough, and tells of the one that is known worst. */
    private record AllAnswers(Precision precision) implements Requirement<BoundsArray> {
        @Override
        public boolean isMet(BoundsArray results) {
            return precision.forAll().isMet(results);
        }

        @Override
        public BoundsArray merge(BoundsArray earlier, BoundsArray later) {
            return precision.forAll().merge(earlier, later);
        }

        @Override
        public String describe(BoundsArray results) {
            Bounds widest = IntStream.range(0, results.size())
                    .mapToObj(results::get)
                    .max(Comparator.comparing(Bounds::gap))
                    .orElseThrow();
            return precision.describe(widest) + (results.size() > 1 ? " for the answer that is known least" : "");
        }
    }

    public NetworkSolver(Network network, Precision precision, boolean isTimed) {
        this.network = network;
        this.precision = precision;
        this.isTimed = isTimed;
    }

    /** Returns whether the graph itself has proved so wide that its lineage would be no easier. */
    public boolean outdoesLineage() {
        return isTooWide;
    }

    /** Returns the candidates for a network with one question. */
    public List<Candidate<Bounds>> candidates() {
        return Candidate.map(candidates(network), results -> results.get(0));
    }

    /** Returns what can be known of all answers within some limits, and why that will not do if it does not. */
    public Outcome<BoundsArray> solve(Limits limits, Explanation explanation, Budget budget) {
        BoundsArray results = new BoundsArray(network.resultCount(), budget);
        try (Budget scope = budget.scope()) {
            NetworkParts parts = new NetworkParts(network, !network.isAcyclic() || network.needsProbe(), scope);
            IntList open = IntArrayList.toList(IntStream.range(0, parts.count()));
            LimitExceededException refusal = null;
            double spent = 0;
            boolean isKnown = false;
            // Under a deadline, one hard part must not take the time of all the others.
            double work = isTimed && parts.count() > 1 ? Tuning.MIN_ALLOWANCE : limits.work();
            do {
                IntList unsolved = new IntArrayList();
                for (int i = 0; i < open.size() && !Allowance.hasPassed(limits.deadline()); i++) {
                    Outcome<BoundsArray> outcome = solve(
                            parts,
                            open.getInt(i),
                            limits.upTo(work),
                            results,
                            spent == 0 && i == 0 ? explanation : Explanation.UNREAD,
                            scope);
                    spent += outcome.work();
                    isKnown |= outcome.best() != null;
                    if (!outcome.isMet()) {
                        refusal = outcome.refusal();
                        unsolved.add(open.getInt(i));
                        if (!isTimed || outcome.best() == null) {
                            return new Outcome<>(!isKnown ? null : results, refusal, spent);
                        }
                    }
                    budget.advance(i, open.size());
                }
                open = unsolved;
                work *= Tuning.OVERRUN;
            } while (!open.isEmpty() && work < Tuning.OVERRUN * limits.work());
            return new Outcome<>(results, precision.forAll().isMet(results) ? null : refusal, spent);
        }
    }

    private Outcome<BoundsArray> solve(
            NetworkParts parts, int part, Limits limits, BoundsArray results, Explanation log, Budget budget) {
        try (Budget scope = budget.scope()) {
            Outcome<BoundsArray> outcome =
                    Planner.run(candidates(parts.network(part, scope)), new AllAnswers(precision), limits, log, scope);
            BoundsArray best = outcome.best();
            for (int index = 0; best != null && index < best.size(); index++) {
                int answer = parts.answers(part).getInt(index);
                results.set(answer, best.get(index).and(results.get(answer)));
            }
            return outcome;
        }
    }

    private List<Candidate<BoundsArray>> candidates(Network part) {
        return List.of(
                part.isAcyclic()
                        ? new Candidate<>(
                                () -> "the forward algorithm", Cost.of(0), allowance -> forward(part, allowance))
                        : new Candidate<>(
                                () -> "the links of the network",
                                Cost.of(0),
                                allowance -> withCauses(part, allowance)));
    }

    private static Attempt<BoundsArray> forward(Network part, Allowance allowance) {
        Stages stages = Stages.of(part, allowance.budget());
        if (stages == null) {
            return Attempt.prepared(List.of());
        }
        double work = Tuning.CHAIN_WORK + Tuning.CHAIN_WORK_PER_ITEM * part.itemCount();
        try {
            return Attempt.answered(ForwardAlgorithm.solve(part, stages, allowance.part(work, allowance.budget())));
        } catch (Allowance.Exhausted e) {
            return Attempt.declined("Too many rows of the recursion are reached at once");
        }
    }

    private Attempt<BoundsArray> withCauses(Network part, Allowance allowance) {
        Causes causes = Causes.of(part, true, allowance.budget());
        if (causes == null || !causes.suitStates()) {
            return Attempt.declined("The conditions of the links are too involved");
        }
        double subsetWork = SubsetRecurrence.work(causes);
        boolean hasSubsets = subsetWork < Double.POSITIVE_INFINITY;
        return Attempt.prepared(List.of(
                Candidate.of(
                        "the recurrence over sets of nodes", subsetWork, own -> SubsetRecurrence.solve(causes, own)),
                new Candidate<>(
                        () -> "a decomposition of the network",
                        Cost.of(Math.min(
                                allowance.ceiling() / 2,
                                Tuning.NETWORK_WORK_PER_ITEM * part.itemCount()
                                        + (hasSubsets ? Tuning.SUBSET_WORK_BEFORE_DECOMPOSING : 0))),
                        own -> Attempt.prepared(alongDecomposition(causes, hasSubsets, own)))));
    }

    /**
     * Under a deadline the methods take turns, as trials. Otherwise their costs put them in order. That of the whole is
     * capped at half the limit, since dropping states may make it far cheaper than it looks. The regions come after it.
     */
    private List<Candidate<BoundsArray>> alongDecomposition(Causes causes, boolean hasRival, Allowance allowance) {
        Budget budget = allowance.budget();
        NetworkDecomposition decomposition = NetworkDecomposition.of(causes, allowance);
        Schedule schedule = decomposition.schedule();
        // Under a deadline nothing is refused, so nobody needs the real width.
        int width = isTimed ? decomposition.order().width() : decomposition.width(budget);
        isTooWide |= width > Tuning.MAX_CLOSED_WIDTH
                && (schedule != null || causes.variableCount() <= causes.network.vertexCount());
        Cost inTurns = Cost.unknown(Tuning.MIN_ALLOWANCE).atWidth(width, 0);
        List<Candidate<BoundsArray>> candidates = new ArrayList<>();
        if (schedule != null) {
            NetworkProbabilities whole = new NetworkProbabilities(schedule, precision, budget);
            if (width > Tuning.MAX_REGION_WIDTH) {
                ImpossibleAnswers.of(causes.network, budget).stream().forEach(whole::ruleOut);
            }
            Function<Allowance, Attempt<BoundsArray>> method = own -> Attempt.answered(whole.improve(own));
            if (causes.network.answerCount() == 0 && schedule.mayRepeat()) {
                candidates.add(new Candidate<>(
                        () -> decomposition + ", with a matrix for each kind of step",
                        Cost.of(0),
                        own -> byMatrices(schedule, own)));
            }
            if (!isTimed) {
                candidates.add(new Candidate<>(
                        decomposition::toString,
                        Cost.of(Math.min(schedule.exactWork(), allowance.ceiling() / 2))
                                .atWidth(width, 0),
                        method));
            }
            if (isTimed || hasRival) {
                candidates.add(new Candidate<>(decomposition::toString, inTurns, method));
            }
        }
        if (width > Tuning.MAX_REGION_WIDTH && causes.network.direction() != 0) {
            RegionBounds regions = new RegionBounds(causes.network, precision, this::solveRegion, budget);
            candidates.add(new Candidate<>(
                    () -> "smaller networks that bound it",
                    isTimed ? inTurns : Cost.of(0.9 * allowance.ceiling()).atWidth(width, 0),
                    own -> Attempt.answered(regions.improve(
                            isTimed ? own : own.part(Math.min(own.limit(), Tuning.REGION_WORK), own.budget())))));
        }
        return candidates;
    }

    /** Where steps do not repeat, this stops after a small part of the work that a plain pass takes. */
    private static Attempt<BoundsArray> byMatrices(Schedule schedule, Allowance allowance) {
        double work = Math.min(Tuning.MAX_MATRIX_WORK, Tuning.MATRIX_SHARE * schedule.exactWork());
        BoundsArray result = new BoundsArray(1, allowance.budget());
        try (Budget scope = allowance.budget().scope()) {
            result.set(0, MatrixPass.probability(schedule, allowance.part(work, scope)));
            return Attempt.answered(result);
        } catch (Allowance.Exhausted e) {
            return Attempt.prepared(List.of());
        }
    }

    private Bounds solveRegion(Network region, Allowance allowance) {
        Causes causes = Causes.of(region, true, allowance.budget());
        Schedule schedule = causes == null || !causes.suitStates()
                ? null
                : NetworkDecomposition.quick(causes, allowance.budget()).schedule();
        Precision closer = new Precision(precision.gap() / 4, true, true);
        return schedule == null
                ? Bounds.UNKNOWN
                : new NetworkProbabilities(schedule, closer, allowance.budget())
                        .improve(allowance)
                        .get(0);
    }
}
