package org.h2prob.compiler.internal.treewidth;

import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.Machine;
import org.h2prob.compiler.internal.tape.Tape;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.jspecify.annotations.Nullable;

/**
 * Finds a cheap tape for a cone and runs it.
 *
 * <p>The cost of a tape is a bound that correlated gates stay far below, so the dataflow order is not judged by it but
 * tried, for as long as its tables are sparse and it beats the alternative. Decompositions are judged by the bound.
 */
final class TapeSearch<R> {
    /** What decomposing costs for each wire, and to start at all, in the units of {@link Limit}. */
    private static final int SEARCH_PER_WIRE = 150;

    private static final int SEARCH_START = 4000;

    /** How many searches the first trial may cost. A search of a wide graph costs more than that. */
    private static final int FIRST_TRIAL = 24;

    /** The tables of a decomposition can be somewhat sparse too, so it is worth having this far past the limit. */
    private static final int SPARE_BITS = 3;

    /** A deep cone seldom has a narrow decomposition, so its dataflow order gets a longer second trial. */
    private static final double DEEP_TRIAL = 2e9;

    private static final double DEEP_TRIAL_PER_WIRE = 2e5;

    /** A fold must lower the bound by this factor, since its guesses fill their bits as other gates do not. */
    private static final int FOLD_GAIN = 16;

    /** A cone of this many wires is first decomposed as it stands, in case its width is at most {@link #NARROW}. */
    private static final int LARGE = 200_000;

    private static final int NARROW = 4;

    private final Cone cone;
    private final Limit limit;
    private final Machine machine;
    private final Budget budget;
    private final BiFunction<BoundTape, Limit, R> runner;
    private final double searchCost;
    private boolean hasDecomposed;
    private @Nullable TooWideException narrowest;

    TapeSearch(Cone cone, Limit limit, Machine machine, Budget budget, BiFunction<BoundTape, Limit, R> runner) {
        this.cone = cone;
        this.limit = limit;
        this.machine = machine;
        this.budget = budget;
        this.runner = runner;
        searchCost = (double) SEARCH_PER_WIRE * cone.wireCount() + SEARCH_START;
    }

    R run() {
        BoundTape flow =
                attempt(() -> new BoundTape(DataflowOrder.slice(cone, machine, budget), cone.binding, "dataflow"));
        if (flow != null && cost(flow) <= searchCost) {
            return runner.apply(flow, limit);
        }
        R result = trial(flow, FIRST_TRIAL * searchCost);
        if (result != null) {
            return result;
        }
        BoundTape folded = fold(cost(flow));
        flow = folded == null ? flow : folded;
        if (cost(flow) <= searchCost && flow != null) {
            return runner.apply(flow, limit);
        }
        double deepTrial = cone.isDeep() ? Math.min(DEEP_TRIAL, DEEP_TRIAL_PER_WIRE * cone.wireCount()) : 0;
        if (folded != null || deepTrial > FIRST_TRIAL * searchCost) {
            result = trial(flow, Math.max(FIRST_TRIAL * searchCost, deepTrial));
        }
        if (result != null) {
            return result;
        }
        narrowest = null;
        BoundTape best = decompose();
        if (cost(flow) <= cost(best) && flow != null) {
            return runner.apply(flow, limit);
        }
        if (cost(best) > 4 * FIRST_TRIAL * searchCost) {
            result = trial(flow, cost(best) / 2);
        }
        if (result != null) {
            return result;
        }
        if (best == null) {
            throw Objects.requireNonNull(narrowest);
        }
        hasDecomposed = true;
        return runner.apply(best, limit);
    }

    /** Runs a decomposition, unless {@link #run} has run one or it would cost more than this. */
    @Nullable
    R runDecomposed(double work) {
        Limit capped = new Limit(Math.min(work, limit.work()), false);
        boolean quickly = cone.wireCount() > LARGE / 10;
        return hasDecomposed
                ? null
                : attempt(() -> runner.apply(eliminate(cone, maxWidth(capped.work()), quickly), capped));
    }

    /** Returns the best folded dataflow order, if one is far cheaper than the straight one. */
    private @Nullable BoundTape fold(double straightCost) {
        BoundTape best = null;
        Cone prompt = cone.withoutDistantTerms(Fold.FEW_INPUTS, budget);
        for (int turn : Fold.candidates(prompt, budget)) {
            BoundTape tape = attempt(() -> new BoundTape(
                    DataflowOrder.sliceFolded(prompt, turn, machine, budget), cone.binding, "folded dataflow"));
            if (best != null && cost(tape) > cost(best)) {
                break;
            }
            best = tape;
            if (cost(best) <= searchCost) {
                break;
            }
        }
        return FOLD_GAIN * cost(best) < straightCost ? best : null;
    }

    private @Nullable R trial(@Nullable BoundTape tape, double work) {
        return tape == null ? null : attempt(() -> runner.apply(tape, new Limit(Math.min(work, limit.work()), true)));
    }

    private @Nullable BoundTape decompose() {

        // Multiplying out copies the cone, which a large one that is narrow as it stands can do without.
        BoundTape asItIs = cone.wireCount() < LARGE ? null : attempt(() -> eliminate(cone, NARROW, true));
        if (cost(asItIs) <= searchCost) {
            return asItIs;
        }
        narrowest = null;
        Cone flat = Flattening.of(cone, budget);
        BoundTape first = flat == null ? null : attempt(() -> eliminate(flat, maxWidth(limit.work()), false));
        if (cost(first) <= 4 * searchCost) {
            return first;
        }
        BoundTape second = attempt(() -> eliminate(cone, maxWidth(Math.min(limit.work(), cost(first) / 256)), false));
        return cost(second) < cost(first) ? second : first;
    }

    private static int maxWidth(double work) {
        return Math.getExponent(work) + SPARE_BITS;
    }

    private BoundTape eliminate(Cone chosen, int maxWidth, boolean quickly) {
        try (Budget scope = budget.scope()) {
            ConeGraph graph = new ConeGraph(chosen, scope);
            Elimination order = quickly
                    ? EliminationSearch.quick(graph.graph(), JoinCost.ENTRYWISE, maxWidth, scope)
                    : EliminationSearch.best(graph.graph(), JoinCost.ENTRYWISE, maxWidth, scope);
            if (order.width() > maxWidth) {
                throw TooWideException.atLeast(order.width());
            }
            BagTree tree = BagTree.of(order, scope);
            Tape tape = BagOrder.slice(chosen, tree, node -> order.rank(graph.vertex(node)), machine, budget);
            return new BoundTape(tape, chosen.binding, order.heuristic());
        }
    }

    private <T> @Nullable T attempt(Supplier<T> work) {
        try {
            return work.get();
        } catch (TooWideException refusal) {
            narrowest = narrowest == null || refusal.width() < narrowest.width() ? refusal : narrowest;
            return null;
        }
    }

    private static double cost(@Nullable BoundTape tape) {
        return tape == null ? Double.POSITIVE_INFINITY : tape.tape().cost();
    }
}
