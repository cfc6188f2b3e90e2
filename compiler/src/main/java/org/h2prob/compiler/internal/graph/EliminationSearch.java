package org.h2prob.compiler.internal.graph;

import java.util.Locale;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Tries heuristics from the quickest to the slowest, for as long as a better order could save more time than they take.
 *
 * <p>Effort is counted in steps and never by the clock, so the same graph always gets the same order.
 */
public final class EliminationSearch {
    /** Work for each vertex and edge: a sweep, and the least for a run of min-fill. */
    private static final int SWEEP_WORK_PER_ELEMENT = 60;

    private static final int MIN_FILL_WORK_PER_ELEMENT = 256;

    /** Work: no second heuristic is worth starting to save less than this. */
    private static final int MIN_SAVING = 20_000;

    /** The most runs of min-fill, each with its own way to break ties. */
    private static final int MAX_SEEDS = 64;

    /** Width: by how much another seed may be hoped to lower it. */
    private static final int GAIN_FROM_SEED = 3;

    /** Factor: where the sweep beats min-degree by this much, the graph is like a grid, and min-fill has little hope. */
    private static final int GRID_ADVANTAGE = 8;

    /** On such a graph min-fill gets only this share of the work, and none if the graph is a large one. */
    private static final double SHARE_ON_GRIDS = 0.01;

    /** Vertices and edges: with more, such a graph is large. */
    private static final int LARGE_GRID = 10_000;

    private final Adjacency graph;
    private final JoinCost joinCost;
    private final int maxWidth;
    private final Allowance allowance;
    private final Budget budget;

    /** Heuristics go on a little past the limit, to tell a near miss from a hopeless graph. */
    private final int giveUpWidth;

    private final long elements;
    private Elimination best = Elimination.givenUp("none", Integer.MAX_VALUE);

    private EliminationSearch(Adjacency graph, JoinCost joinCost, int maxWidth, Allowance allowance) {
        this.graph = graph;
        this.joinCost = joinCost;
        this.maxWidth = Math.min(maxWidth, graph.size());
        this.allowance = allowance;
        budget = allowance.budget();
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
        return best(graph, joinCost, maxWidth, Allowance.unlimited(budget));
    }

    /**
     * The same within an attempt. Min-fill is charged to the allowance, and keeps to its deadline. It may pass the limit,
     * since a better order repays that, but takes only a share of the ceiling, since no more can be saved.
     */
    public static Elimination best(Adjacency graph, JoinCost joinCost, int maxWidth, Allowance allowance) {
        return new EliminationSearch(graph, joinCost, maxWidth, allowance).run(true);
    }

    /** As {@link #best}, with only the heuristics that take linear time. */
    public static Elimination quick(Adjacency graph, JoinCost joinCost, int maxWidth, Budget budget) {
        return new EliminationSearch(graph, joinCost, maxWidth, Allowance.unlimited(budget)).run(false);
    }

    private Elimination run(boolean withMinFill) {
        try (Budget scope = budget.scope()) {
            offer(MinDegree.eliminate(graph, joinCost, giveUpWidth, scope), scope);
        }
        if (best.width() <= 2
                || compileWork() <= MIN_SAVING + SWEEP_WORK_PER_ELEMENT * (double) elements
                || isTooDense()) {
            return best;
        }
        boolean hopeless = !best.isComplete();
        double greedyCost = best.cost();
        try (Budget scope = budget.scope()) {
            offer(Sweep.eliminate(graph, joinCost, widthWorthFinishing(), scope), scope);
        }
        boolean isGridLike = best.width() <= maxWidth && best.cost() * GRID_ADVANTAGE < greedyCost;
        if (withMinFill && !hopeless && !(isGridLike && elements > LARGE_GRID)) {
            tryMinFill(isGridLike ? SHARE_ON_GRIDS : Tuning.MIN_FILL_SHARE);
        }
        return best;
    }

    /** A graph of width w has fewer than w edges to a vertex. */
    private boolean isTooDense() {
        return graph.edgeCount() > (long) maxWidth * graph.size();
    }

    private void tryMinFill(double share) {
        double least = (double) MIN_FILL_WORK_PER_ELEMENT * elements;
        double expected = least;
        double spent = 0;
        for (int seed = 0; seed < MAX_SEEDS; seed++) {
            double worth = share * Math.min(compileWork(), allowance.ceiling());
            double left = Math.min(worth, Tuning.MAX_MIN_FILL_WORK + 4 * least) - spent;
            if (left < expected || allowance.isLate() || (seed > 1 && best.width() > maxWidth + GAIN_FROM_SEED)) {
                return;
            }
            try (Budget scope = budget.scope()) {
                Allowance own = allowance.part(left, scope);
                Elimination found = MinFill.eliminate(graph, joinCost, widthWorthFinishing(), seed, own);
                allowance.trySpend(own.spent());
                if (found == null) {
                    return;
                }
                offer(found, scope);
                expected = Math.max(least, own.spent());
                spent += expected;
            }
        }
    }

    private double compileWork() {
        return best.width() > maxWidth ? Double.POSITIVE_INFINITY : best.cost() * joinCost.workPerState;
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
            budget.release(accounted(best));
            budget.reserve(accounted(found));
            best = found;
        }
    }

    /** A small elimination is made of arrays that are too small to be reserved. */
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
        Elimination order;
        try {
            order = quick(graph, JoinCost.ENTRYWISE, Tuning.MAX_REPORTED_WIDTH, budget);
        } catch (LimitExceededException noMemory) {
            // More memory would only tell the width, so the refusal must not ask for it.
            budget.check();
            return new TooWideException("Its width is too large for tables, and even to measure");
        }
        return new TooWideException(String.format(
                Locale.ROOT,
                "The best decomposition found has width %d%s, and needs some %.0e MB for a table",
                order.width(),
                order.isComplete() ? "" : " or more",
                Math.scalb((double) Double.BYTES, Math.min(order.width(), Tuning.MAX_REPORTED_WIDTH) - 20)));
    }
}
