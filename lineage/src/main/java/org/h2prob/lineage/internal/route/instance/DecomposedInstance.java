package org.h2prob.lineage.internal.route.instance;

import java.util.List;
import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.route.plan.Body;
import org.jspecify.annotations.Nullable;

/** The rows that a Boolean query can use, with a tree decomposition of the graph of their values. */
public final class DecomposedInstance {
    private final Pattern pattern;
    private final Elimination order;

    /** A walk uses these up, so a second one lists them again. */
    private @Nullable Events unused;

    private DecomposedInstance(Pattern pattern, Events events, Elimination order) {
        this.pattern = pattern;
        this.order = order;
        unused = events;
    }

    /**
     * Decomposes some reduced rules of a query, whose heads are ignored. Returns null if they are not conjunctive, or use
     * a fact in too many ways. If no decomposition is as narrow as wanted, the result has the width that was reached.
     *
     * @param quickly whether to use only heuristics that take linear time
     */
    public static @Nullable DecomposedInstance of(
            View query, List<Body> rules, int maxWidth, boolean quickly, Budget budget) {
        budget.stage("decomposing");
        Pattern pattern = rules.isEmpty() ? null : Pattern.of(query, rules);
        Events events = pattern == null ? null : Events.of(pattern, budget);
        if (pattern == null || events == null) {
            return null;
        }
        try (Budget scope = budget.scope()) {
            Adjacency graph = events.graph(scope);
            Elimination order = quickly
                    ? EliminationSearch.quick(graph, JoinCost.PAIRWISE, maxWidth, budget)
                    : EliminationSearch.best(graph, JoinCost.PAIRWISE, maxWidth, budget);
            return new DecomposedInstance(pattern, events, order);
        }
    }

    public int width() {
        return order.width();
    }

    public int valueCount() {
        return order.size();
    }

    public String heuristic() {
        return order.heuristic();
    }

    /** Returns the refusal for an instance that is too wide. */
    public TooWideException tooWide(Budget budget) {
        try (Budget scope = budget.scope()) {
            return EliminationSearch.tooWide(
                    Objects.requireNonNull(Events.of(pattern, scope)).graph(scope), scope);
        }
    }

    /**
     * Walks the decomposition.
     *
     * @throws TooWideException if a bag has too many partial matches
     */
    public Provenance provenance(Allowance allowance) {
        try (Budget scope = allowance.budget().scope()) {
            scope.stage("building the lineage");
            Events events = unused != null ? unused : Objects.requireNonNull(Events.of(pattern, scope));
            unused = null;
            Operations operations = new Operations(pattern, events.kinds, events.size, allowance, scope);
            Trace trace = Trace.of(events, order, operations, allowance.budget());
            return new Provenance(
                    trace, BackwardPass.run(trace, operations, scope), order.width(), events.hasOnlyFacts());
        }
    }
}
