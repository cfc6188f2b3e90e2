package org.h2prob.lineage.internal.route.network.frontier;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Thresholds;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * The {@link Importance} of each row to a network's one question, from a pass forward and back.
 *
 * <p>A small network keeps all its states. A larger one drops the light ones, in rounds, until that changes no result
 * by more than an exact one may be off, or than rounding does. If that meets a limit, or takes long on a network too wide
 * ever to keep all its states, {@link Tuning#INFLUENCE_GAP} of the largest influence is close enough. The results that are
 * not exact by then are cut to the decimal places that are certain.
 */
public final class NetworkImportance {
    /** Relative to the two probabilities that an influence is the difference of: what rounding takes from it anyway. */
    private static final double LAST_DIGIT = 1e-16;

    /** A difference above this share of its terms is clearly more than rounding. */
    private static final double CLEAR_DIFFERENCE = 1e-7;

    /** They are below 2^26, so that a double holds the product of two residues. */
    private static final int[] PRIMES = {67_108_859, 67_108_837};

    private final Schedule schedule;
    private final Causes causes;
    private final List<Cause> read = new ArrayList<>();
    private final Importance importance;

    /** Whether the latest round has given a result that will do if there is no better. */
    private boolean isCloseEnough;

    /** A row with the outcomes in which it is present, in which its block is empty, and in which it is not drawn. */
    private record Cause(int row, int item, int present, int empty, int neutral) {}

    private NetworkImportance(Schedule schedule, RowWeights rows, Budget budget) {
        this.schedule = schedule;
        causes = schedule.causes();
        importance = new Importance(new BitSet(), budget.doubles(rows.count()), budget.doubles(rows.count()));
        ArcConditions conditions = causes.network.conditions;
        int[] rowOfFact = budget.ints(conditions.facts.factCount());
        Arrays.fill(rowOfFact, -1);
        IntStream.range(0, rows.count()).forEach(row -> rowOfFact[rows.origins()[row]] = row);
        budget.reserve(40L * rows.count());
        for (int item = 0; item < causes.network.itemCount(); item++) {
            int own = causes.own(item);
            if (own != Circuit.TRUE) {
                int present = OutcomeWeights.ofItem(
                        item, Circuit.isNegated(own) ? OutcomeWeights.ABSENT : OutcomeWeights.PRESENT);
                int empty = OutcomeWeights.ofItem(
                        item, Circuit.isNegated(own) ? OutcomeWeights.PRESENT : OutcomeWeights.ABSENT);
                read.add(new Cause(
                        rowOfFact[conditions.factOf(own)],
                        item,
                        present,
                        empty,
                        OutcomeWeights.ofItem(item, OutcomeWeights.NEUTRAL)));
            }
        }
        for (int variable = 0; variable < causes.variableCount(); variable++) {
            for (int value = 1; value < causes.valueCount(variable); value++) {
                read.add(new Cause(
                        rowOfFact[causes.factOf(variable, value)],
                        -1,
                        OutcomeWeights.ofValue(causes, variable, value),
                        OutcomeWeights.ofValue(causes, variable, 0),
                        -1));
            }
        }
        // A fact that the lineage does not read cannot matter.
        read.removeIf(cause -> cause.row < 0);
    }

    /** Returns the candidates for the rows of the same question's lineage. */
    public static List<Candidate<Importance>> candidates(Network network, RowWeights rows, Budget scope) {
        Causes causes = network.isAcyclic() ? null : Causes.of(network, false, scope);
        NetworkDecomposition decomposition =
                causes == null || !causes.suitStates() ? null : NetworkDecomposition.of(causes, scope);
        Schedule schedule = decomposition == null ? null : decomposition.schedule();
        if (decomposition == null || schedule == null) {
            return List.of();
        }
        double exact = Tuning.PASSES_FOR_DERIVATIVES * schedule.exactWork();
        // Only keeping all states tells which rows are facts. It gets a short try, since few of those counted may
        // occur.
        Cost keepingAll = exact > Tuning.EXACT_INFLUENCE_WORK
                ? Cost.of(exact).withTrial(Tuning.QUICK_NETWORK_WORK, true)
                : Cost.of(exact);
        return List.of(
                new Candidate<>(
                        decomposition::toString,
                        keepingAll.atWidth(schedule.width(), 0),
                        allowance -> new NetworkImportance(schedule, rows, allowance.budget()).exactly(allowance)),
                new Candidate<>(
                        () -> decomposition + ", without light states",
                        Cost.of(Tuning.EXACT_INFLUENCE_WORK).atWidth(schedule.width(), 0),
                        allowance -> new NetworkImportance(schedule, rows, allowance.budget()).inRounds(allowance)));
    }

    private Attempt<Importance> exactly(Allowance allowance) {
        OutcomeWeights outcomes = OutcomeWeights.probabilities(causes, true, allowance.budget());
        NetworkAdjoint adjoint = keepingAll(outcomes, allowance, allowance.budget());
        if (adjoint.bounds().low() < Network.FLOOR) {
            return Attempt.declined("The probability is too small for a double");
        }
        note(adjoint, outcomes);
        int side = rarerSide(adjoint);
        for (Cause cause : read) {
            double with = adjoint.derivative(cause.present, side);
            double without = adjoint.derivative(cause.empty, side);
            importance
                    .facts()
                    .set(cause.row, Math.abs(with - without) > CLEAR_DIFFERENCE * (with + without) + Network.FLOOR);
        }
        // Where an influence is not clearly other than 0, the two derivatives are compared as polynomials, at a random
        // point.
        IntPredicate mayMatter = usefulRows(allowance.budget())::get;
        for (int prime : PRIMES) {
            List<Cause> doubtful = read.stream()
                    .filter(cause -> !importance.facts().get(cause.row) && mayMatter.test(cause.row))
                    .toList();
            try (Budget scope = allowance.budget().scope()) {
                NetworkAdjoint residues = doubtful.isEmpty()
                        ? adjoint
                        : keepingAll(
                                OutcomeWeights.randomResidues(causes, prime, scope),
                                allowance.part(Double.POSITIVE_INFINITY, scope),
                                scope);
                doubtful.forEach(cause -> importance
                        .facts()
                        .set(
                                cause.row,
                                (residues.derivative(cause.present, Verdicts.HOLDS)
                                                        - residues.derivative(cause.empty, Verdicts.HOLDS))
                                                % prime
                                        != 0));
            }
        }
        return Attempt.answered(importance);
    }

    private NetworkAdjoint keepingAll(OutcomeWeights outcomes, Allowance allowance, Budget scope) {
        return NetworkAdjoint.of(new StepRunner(new Transitions(schedule, outcomes), 0, 0, allowance, scope), scope);
    }

    private Attempt<Importance> inRounds(Allowance allowance) {
        OutcomeWeights outcomes = OutcomeWeights.probabilities(causes, false, allowance.budget());
        if (read.stream().anyMatch(cause -> rarerOutcome(cause, outcomes) == 0)) {
            return Attempt.declined("Dropping states hides the influence of a row of probability 0 or 1");
        }
        importance.facts().or(usefulRows(allowance.budget()));
        Transitions transitions = new Transitions(schedule, outcomes);
        Thresholds thresholds = schedule.thresholds();
        thresholds.run(threshold -> round(transitions, threshold, allowance), allowance);
        if (!isCloseEnough) {
            throw new TooWideException("Too many of its states matter");
        }
        return Attempt.answered(importance);
    }

    private Thresholds.Gap round(Transitions transitions, double threshold, Allowance allowance) {
        try (Budget scope = allowance.budget().scope()) {
            NetworkAdjoint adjoint = NetworkAdjoint.of(
                    new StepRunner(transitions, threshold, Tuning.SMALL_NETWORK_TABLE, allowance, scope), scope);
            note(adjoint, transitions.outcomes);
            Bounds found = adjoint.bounds();
            double largest =
                    Arrays.stream(importance.influences()).map(Math::abs).max().orElse(0);
            double exact =
                    gapAllowed(LAST_DIGIT * Math.min(found.low(), found.negate().low()), found, transitions.outcomes);
            double enough =
                    gapAllowed(Tuning.INFLUENCE_GAP * Math.min(largest, found.low()), found, transitions.outcomes);
            isCloseEnough = enough > 0 && adjoint.gap() <= enough;
            if (isCloseEnough) {
                dropUncertainDigits(adjoint, transitions.outcomes);
            }
            boolean isOutOfTime = !schedule.canKeepAllStates() && allowance.spent() > Tuning.EXACT_INFLUENCE_WORK;
            return new Thresholds.Gap(
                    adjoint.gap(),
                    isCloseEnough ? exact : enough,
                    isCloseEnough && (adjoint.gap() <= exact || isOutOfTime));
        }
    }

    /**
     * Returns a gap at which each result is exact, or else within a tolerance. Given either outcome of a row, the dropped
     * worlds weigh no more than the gap over the probability of that outcome.
     */
    private double gapAllowed(double tolerated, Bounds found, OutcomeWeights outcomes) {
        double allowed = Tuning.EXACT_GAP * found.low() / 2;
        for (Cause cause : read) {
            if (importance.facts().get(cause.row)) {
                double ofInfluence =
                        rarerOutcome(cause, outcomes) * Math.abs(importance.influences()[cause.row]);
                double ofPosterior = found.low() * importance.posteriors()[cause.row];
                allowed = Math.min(
                        allowed,
                        Math.max(
                                rarerOutcome(cause, outcomes) * tolerated,
                                Tuning.EXACT_GAP * Math.min(ofInfluence, ofPosterior)));
            }
        }
        return allowed;
    }

    private void dropUncertainDigits(NetworkAdjoint adjoint, OutcomeWeights outcomes) {
        double[] influences = importance.influences();
        double[] posteriors = importance.posteriors();
        for (Cause cause : read) {
            influences[cause.row] = certainDigits(influences[cause.row], adjoint.gap() / rarerOutcome(cause, outcomes));
            posteriors[cause.row] = certainDigits(
                    posteriors[cause.row], adjoint.gap() / adjoint.bounds().low());
        }
    }

    /** Returns a number as it is if it counts as exact, and else rounded to the first power of ten above its error. */
    static double certainDigits(double value, double error) {
        if (error <= Tuning.EXACT_GAP * Math.abs(value)) {
            return value;
        }
        int places = (int) Math.floor(-Math.log10(error));
        return BigDecimal.valueOf(value)
                .setScale(places, RoundingMode.HALF_EVEN)
                .doubleValue();
    }

    private static double rarerOutcome(Cause cause, OutcomeWeights outcomes) {
        return Math.min(outcomes.weight(cause.present), outcomes.weight(cause.empty));
    }

    /** Writes the influences and the posteriors. The differences are taken on the rarer side, where they keep more digits. */
    private void note(NetworkAdjoint adjoint, OutcomeWeights outcomes) {
        int side = rarerSide(adjoint);
        for (Cause cause : read) {
            double difference = given(adjoint, outcomes, cause, cause.present, side)
                    - given(adjoint, outcomes, cause, cause.empty, side);
            importance.influences()[cause.row] = side == Verdicts.HOLDS ? difference : 0.0 - difference;
            double holds = given(adjoint, outcomes, cause, cause.present, Verdicts.HOLDS)
                    + (cause.neutral < 0 ? 0 : adjoint.derivative(cause.neutral, Verdicts.HOLDS));
            importance.posteriors()[cause.row] = Math.min(
                    1, outcomes.weight(cause.present) * holds / adjoint.bounds().low());
        }
    }

    /** Returns the probability of a verdict given an outcome, less that of the worlds in which the row is not drawn. */
    private static double given(
            NetworkAdjoint adjoint, OutcomeWeights outcomes, Cause cause, int outcome, int verdict) {
        boolean isWeighed = cause.item < 0 && !outcomes.keepsAll();
        return adjoint.derivative(outcome, verdict) / (isWeighed ? outcomes.weight(outcome) : 1);
    }

    private static int rarerSide(NetworkAdjoint adjoint) {
        return adjoint.bounds().low() <= 0.5 ? Verdicts.HOLDS : Verdicts.FAILS;
    }

    private BitSet usefulRows(Budget budget) {
        BitSet items = UsefulItems.of(causes.network, budget);
        BitSet emptyOutcomes = new BitSet();
        items.stream()
                .forEach(item -> causes.forEachVariable(
                        item, variable -> emptyOutcomes.set(OutcomeWeights.ofValue(causes, variable, 0))));
        BitSet useful = new BitSet();
        read.forEach(cause ->
                useful.set(cause.row, cause.item < 0 ? emptyOutcomes.get(cause.empty) : items.get(cause.item)));
        return useful;
    }
}
