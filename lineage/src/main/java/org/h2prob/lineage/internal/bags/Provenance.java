package org.h2prob.lineage.internal.bags;

import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.tape.Binding;
import org.h2prob.compiler.internal.tape.Leaves;
import org.h2prob.compiler.internal.tape.Machine;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.h2prob.compiler.internal.treewidth.BoundTape;
import org.h2prob.lineage.internal.plan.Body;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;
import org.jspecify.annotations.Nullable;

/** The provenance of a Boolean query along a tree decomposition of its instance, to be written as a tape or as gates. */
public final class Provenance {
    /** The partial matches that may be looked at: this many for a start, and more for each event. */
    private static final long FIRST_MATCHES = 20_000_000;

    private static final int MATCHES_PER_EVENT = 200;

    /** Past this width, even one bit for each vertex would be too much. */
    private static final int MAX_WIDTH = 34;

    /** What counts as very narrow, for the instance and for its circuit. */
    private static final int NARROW_WIDTH = 6;

    private static final int NARROW_SIGNALS = 12;

    private final Trace trace;
    private final Program.Body[] bodies;
    private final Elimination order;
    private final boolean onlyFacts;

    private Provenance(Trace trace, Program.Body[] bodies, Elimination order, boolean onlyFacts) {
        this.trace = trace;
        this.bodies = bodies;
        this.order = order;
        this.onlyFacts = onlyFacts;
    }

    /**
     * Returns the provenance of some reduced rules of a query, whose heads are ignored. It is null if they are not
     * conjunctive, or use a fact in too many ways.
     *
     * @throws TooWideException if the instance is too wide, or has too many partial matches in a bag
     */
    public static @Nullable Provenance of(View query, List<Body> rules, Budget budget) {
        return build(query, rules, false, budget);
    }

    /** As {@link #of}, but null unless a linear heuristic shows that the instance is very narrow. */
    public static @Nullable Provenance ifVeryNarrow(View query, List<Body> rules, Budget budget) {
        try {
            Provenance found = build(query, rules, true, budget);
            return found == null || found.width() > NARROW_SIGNALS ? null : found;
        } catch (LimitExceededException notSo) {
            return null;
        }
    }

    private static @Nullable Provenance build(View query, List<Body> rules, boolean narrowOnly, Budget budget) {
        Pattern pattern = rules.isEmpty() ? null : Pattern.of(query, rules);
        if (pattern == null) {
            return null;
        }
        try (Budget scope = budget.scope()) {
            budget.stage("decomposing");
            Events events = Events.of(pattern, scope);
            if (events == null) {
                return null;
            }
            Elimination order = decompose(events, narrowOnly, budget);
            budget.stage("building the lineage");
            long allowance = FIRST_MATCHES + (long) MATCHES_PER_EVENT * events.size;
            Operations operations = new Operations(pattern, events.kinds, allowance, scope);
            Trace trace = Trace.of(events, order, operations, budget);
            return new Provenance(trace, BackwardPass.run(trace, operations, scope), order, events.hasOnlyFacts());
        }
    }

    private static Elimination decompose(Events events, boolean narrowOnly, Budget budget) {
        try (Budget scope = budget.scope()) {
            Adjacency graph = events.graph(scope);
            Elimination order = narrowOnly
                    ? EliminationSearch.quick(graph, JoinCost.PAIRWISE, NARROW_WIDTH, budget)
                    : EliminationSearch.best(graph, JoinCost.PAIRWISE, MAX_WIDTH, budget);
            if (order.width() > (narrowOnly ? NARROW_WIDTH : MAX_WIDTH)) {
                throw TooWideException.atLeast(order.width());
            }
            return order;
        }
    }

    public Elimination decomposition() {
        return order;
    }

    /** Returns the most gates that are live at the end of a bag. */
    public int width() {
        return Arrays.stream(bodies)
                .filter(body -> body.type() != Operation.Type.TAKE)
                .mapToInt(body -> body.terms().length - 1)
                .max()
                .orElse(0);
    }

    /** Returns whether there is a {@link #tape}: no row depends on a subquery. */
    public boolean hasTape() {
        return onlyFacts;
    }

    /** Returns the provenance or its negation as a tape over the facts, which the compiler takes to be independent. */
    public BoundTape tape(int factCount, boolean negated, Machine machine, Budget budget) {
        Binding binding = new Binding(new Leaves(factCount, budget), null, negated);
        return new BoundTape(TapeWriter.write(trace, bodies, machine, budget), binding, order.heuristic());
    }

    /** Adds the provenance to a circuit, and returns its label. */
    public int write(Gates gates, Budget budget) {
        return CircuitWriter.write(trace, bodies, gates, budget);
    }
}
