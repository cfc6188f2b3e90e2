package org.h2prob.lineage.internal.route.network;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.jspecify.annotations.Nullable;

/**
 * Bounds for each answer of a network from ever larger {@link Regions} of it. The question must only gain by reaching more, or only lose.
 *
 * <p>The open answers take turns, with more work each time round. A region grows only once it has been solved, since a larger one would be harder still.
 */
final class RegionBounds {
    /** Relative: what rounding can take from a difference of two probabilities. */
    private static final double ROUNDING = 1e-12;

    /** A region counts as solved once its own gap is this share of the answer's. */
    private static final double SOLVED = 0.3;

    private final Network network;
    private final Precision precision;
    private final RegionSolver solver;
    private final Budget budget;
    private @Nullable Regions built;

    /** The probe of each answer, or a negative number for the one question. */
    private final int[] probes;

    /** For each answer, bounds on the same question in a network where it is less likely, and in one where it is more. */
    private final BoundsArray below;

    private final BoundsArray above;
    private final BoundsArray results;

    /** For each answer, how often each of its two regions has grown. */
    private final int[] innerSizes;

    private final int[] outerSizes;

    /** The number of turns that every answer has had. */
    private int level;

    private int next;

    /** Solves a region as far as an allowance goes. */
    interface RegionSolver {
        Bounds solve(Network region, Allowance allowance);
    }

    RegionBounds(Network network, Precision precision, RegionSolver solver, Budget budget) {
        this.network = network;
        this.precision = precision;
        this.solver = solver;
        this.budget = budget;
        probes = budget.ints(network.resultCount());
        Arrays.fill(probes, -1);
        IntStream.range(0, network.itemCount())
                .filter(item -> network.kind(item) == Network.Kind.PROBE)
                .forEach(probe -> probes[network.head(probe)] = probe);
        below = new BoundsArray(probes.length, budget);
        above = new BoundsArray(probes.length, budget);
        results = new BoundsArray(probes.length, budget);
        innerSizes = budget.ints(probes.length);
        outerSizes = budget.ints(probes.length);
    }

    /** Goes on for as long as an allowance lasts, and returns the best bounds so far. */
    BoundsArray improve(Allowance allowance) {
        built = built == null ? new Regions(network, budget) : built;
        Regions regions = built;
        int direction = network.direction();
        while (level < Tuning.MAX_REGION_LEVELS) {
            if (!precision.isMet(results.get(next))
                    && (allowance.isLate() || !refine(regions, next, direction, allowance))) {
                break;
            }
            next = (next + 1) % probes.length;
            level += next == 0 ? 1 : 0;
        }
        return results;
    }

    /** Returns false if the allowance is too small for the regions of the present size. */
    private boolean refine(Regions regions, int answer, int direction, Allowance allowance) {

        double perItem = Tuning.NETWORK_WORK_PER_ITEM * Math.pow(Tuning.REGION_WORK_GROWTH, level);
        try (Budget scope = allowance.budget().scope()) {
            Network inner = regions.inner(probes[answer], scale(innerSizes[answer]) - 1, scope);
            Network outer = regions.outer(probes[answer], (int) (2 * scale(outerSizes[answer]) - 1), scope);
            allowance.trySpend(Tuning.WORK_PER_NETWORK_STATE * regions.takeWork());
            if (perItem * inner.itemCount() > allowance.left()) {
                return false;
            }
            Bounds ofInner = solve(inner, perItem, allowance, scope);
            Bounds ofOuter = solve(outer, perItem, allowance, scope);
            keepBetter(answer, direction > 0 ? ofInner : ofOuter, direction > 0 ? ofOuter : ofInner);
            combine(answer);
            double solved = SOLVED * results.get(answer).gap().doubleValue();
            innerSizes[answer] += ofInner.gap().doubleValue() <= solved ? 1 : 0;
            outerSizes[answer] += ofOuter.gap().doubleValue() <= solved ? 1 : 0;
        }
        return true;
    }

    private static double scale(int size) {
        return Math.pow(Tuning.REGION_GROWTH, size);
    }

    private void combine(int answer) {
        Bounds low = below.get(answer);
        Bounds high = above.get(answer);
        // The gap is a difference of the smaller masses, so that a rare event keeps its digits.
        double ceiling = Math.min(high.high(), low.negate().high());
        double floor =
                high.high() <= low.negate().high() ? low.low() : high.negate().low();
        results.set(
                answer,
                new Bounds(
                        low.holds(),
                        high.fails(),
                        Extended.of(Math.max(0, ceiling - floor) + ROUNDING * ceiling + Network.FLOOR)));
    }

    private Bounds solve(Network region, double perItem, Allowance allowance, Budget scope) {
        Allowance own = allowance.part(perItem * region.itemCount(), scope);
        Bounds bounds = solver.solve(region, own);
        allowance.trySpend(Tuning.NETWORK_WORK_PER_ITEM * (region.itemCount() + 1) + own.spent());
        return bounds;
    }

    private void keepBetter(int answer, Bounds lessLikely, Bounds moreLikely) {
        if (lessLikely.low() > below.get(answer).low()
                || lessLikely.negate().high() < below.get(answer).negate().high()) {
            below.set(answer, lessLikely);
        }
        if (moreLikely.high() < above.get(answer).high()
                || moreLikely.negate().low() > above.get(answer).negate().low()) {
            above.set(answer, moreLikely);
        }
    }
}
