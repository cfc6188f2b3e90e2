package org.h2prob.compiler.internal.graph;

import java.util.Locale;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Tries heuristics from the quickest to the slowest, for as long as a better order could save more time than they take.
 *
 * <p>Effort is counted in steps and never by the clock, so the same graph always gets the same order.
 */
public final class EliminationSearch {
    private static final int SWEEP_NANOS_PER_ELEMENT = 60;
    private static final int MIN_FILL_STEPS_PER_ELEMENT = 64;
    private static final int NANOS_PER_STEP = 4;

    /** No second heuristic is worth starting for less than this. */
    private static final int MIN_NANOS = 20_000;

    /** The share of the expected compile time that may go into min-fill. */
    private static final double SHARE = 0.25;

    private static final long MAX_STEPS = 100_000_000;
    private static final int MAX_SEEDS = 64;

    /** By how much another seed may be hoped to lower the width. */
    private static final int LUCK = 3;

    /** Where the sweep beats one greedy heuristic by this factor, the graph is like a grid, and the other has little hope. */
    private static final int ROUT = 8;

    private static final double SHARE_ON_GRIDS = 0.01;
    private static final int LARGE = 10_000;

    private final Adjacency graph;
    private final JoinCost joinCost;
    private final int maxWidth;
    private final Budget budget;

    /** Heuristics go on a little past the limit, to tell a near miss from a hopeless graph. */
    private final int giveUpWidth;

    private final long elements;
    private Elimination best = Elimination.givenUp("none", Integer.MAX_VALUE);

    private EliminationSearch(Adjacency graph, JoinCost joinCost, int maxWidth, Budget budget) {
        this.graph = graph;
        this.joinCost = joinCost;
        this.maxWidth = Math.min(maxWidth, graph.size());
        this.budget = budget;
        giveUpWidth = this.maxWidth + this.maxWidth / 2 + 2;
        elements = (long) graph.size() + graph.edgeCount();
    }

    /**
     * Returns the cheapest elimination found whose width is at most {@code maxWidth}.
     *
     * <p>If none is found, the result's width is above {@code maxWidth}: it is the width that the search reached, and
     * the result need not be {@linkplain Elimination#isComplete complete}.
     */
    public static Elimination best(Adjacency graph, JoinCost joinCost, int maxWidth, Budget budget) {
        return new EliminationSearch(graph, joinCost, maxWidth, budget).run(true);
    }

    /** As {@link #best}, with only the heuristics that take linear time. */
    public static Elimination quick(Adjacency graph, JoinCost joinCost, int maxWidth, Budget budget) {
        return new EliminationSearch(graph, joinCost, maxWidth, budget).run(false);
    }

    private Elimination run(boolean withMinFill) {
        try (Budget scope = budget.scope()) {
            offer(MinDegree.eliminate(graph, joinCost, giveUpWidth, scope), scope);
        }
        if (best.width() <= 2
                || compileNanos() <= MIN_NANOS + SWEEP_NANOS_PER_ELEMENT * (double) elements
                || isTooDense()) {
            return best;
        }
        boolean hopeless = !best.isComplete();
        double greedyCost = best.cost();
        try (Budget scope = budget.scope()) {
            offer(Sweep.eliminate(graph, joinCost, widthWorthFinishing(), scope), scope);
        }
        boolean isGridLike = best.width() <= maxWidth && best.cost() * ROUT < greedyCost;
        if (withMinFill && !hopeless && !(isGridLike && elements > LARGE)) {
            tryMinFill(isGridLike ? SHARE_ON_GRIDS : SHARE);
        }
        return best;
    }

    /** A graph of width w has fewer than w edges to a vertex. */
    private boolean isTooDense() {
        return graph.edgeCount() > (long) maxWidth * graph.size();
    }

    private void tryMinFill(double share) {
        long leastSteps = MIN_FILL_STEPS_PER_ELEMENT * elements;
        long expected = leastSteps;
        long spent = 0;
        for (int seed = 0; seed < MAX_SEEDS; seed++) {
            long left = (long) Math.min(share * compileNanos() / NANOS_PER_STEP, MAX_STEPS + 4.0 * leastSteps) - spent;
            if (left < expected || (seed > 1 && best.width() > maxWidth + LUCK)) {
                return;
            }
            try (Budget scope = budget.scope()) {
                MinFill minFill = new MinFill(graph, widthWorthFinishing(), seed, scope);
                Elimination found = minFill.eliminate(joinCost, left);
                if (found == null) {
                    return;
                }
                offer(found, scope);
                expected = Math.max(leastSteps, minFill.steps());
                spent += expected;
            }
        }
    }

    private double compileNanos() {
        return best.width() > maxWidth ? Double.POSITIVE_INFINITY : best.cost() * joinCost.nanos;
    }

    /** Past this, one bag alone costs more than the best order so far, or is too wide to be of use. */
    private int widthWorthFinishing() {
        return best.width() > maxWidth
                ? Math.min(giveUpWidth, best.width())
                : Math.min(maxWidth, Math.max(best.width(), Math.getExponent(best.cost())));
    }

    /** Keeps the better order. The scope that it was made in ends here, and the budget holds what is kept. */
    private void offer(Elimination found, Budget scope) {
        scope.close();
        if (isBetter(found)) {
            if (accounted(best) > 0) {
                budget.release(accounted(best));
            }
            if (accounted(found) > 0) {
                budget.reserve(accounted(found));
            }
            best = found;
        }
    }

    private static long accounted(Elimination elimination) {
        return elimination.bytes() < 2048 ? 0 : elimination.bytes();
    }

    private boolean isBetter(Elimination found) {
        if (found.isComplete() != best.isComplete()) {
            return found.isComplete();
        }
        if (found.width() > maxWidth || best.width() > maxWidth) {
            return found.width() < best.width();
        }
        return found.cost() < best.cost();
    }

    /** Returns the refusal for a graph that is too wide for tables, with its width as a quick heuristic finds it. */
    public static TooWideException tooWide(Adjacency graph, Budget budget) {
        Elimination order = quick(graph, JoinCost.ENTRYWISE, Tuning.MAX_REPORTED_WIDTH, budget);
        return new TooWideException(String.format(
                Locale.ROOT,
                "The best decomposition found has width %d%s, and needs some %.0e MB for a table",
                order.width(),
                order.isComplete() ? "" : " or more",
                Math.scalb((double) Double.BYTES, Math.min(order.width(), Tuning.MAX_REPORTED_WIDTH) - 20)));
    }
}
