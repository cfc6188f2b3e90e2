package org.h2prob.lineage.internal.route.recursion;

import java.util.Arrays;
import java.util.function.Predicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.h2prob.lineage.internal.route.recursion.grounding.DraftDatabase;
import org.jspecify.annotations.Nullable;

/**
 * The lineages of some queries that have recursion. All are added first and resolved together, so that their recursions
 * are solved in one pass, which keeps a circuit that combines them narrow.
 */
public final class RecursiveLineage {
    final Draft draft;
    private final long maxDerived;
    private final Predicate<Lineage> isPossible;
    private final Budget budget;

    /**
     * Starts with no query. The budget may be closed when the last has been resolved.
     *
     * @param maxDerived the most tuples that one recursion may derive
     * @param isPossible is asked about the rows on which a function has failed, which is no error if no world has them
     */
    public RecursiveLineage(long maxDerived, Predicate<Lineage> isPossible, Budget budget) {
        this.isPossible = isPossible;
        this.draft = new Draft(budget);
        this.maxDerived = maxDerived;
        this.budget = budget;
    }

    /**
     * Returns the distinct tuples of a view in normal form, labelled with provisional literals.
     *
     * @param database must number facts as those of the other queries do
     */
    public Table add(View query, Database database) {
        budget.stage("following the recursion");
        Table tuples = new DraftDatabase(database, draft, literal -> isPossible(literal, database), maxDerived, budget)
                .evaluate(query);
        Gates gates = new Gates(draft.gates);
        int[] literals = budget.ints(tuples.size());
        Arrays.setAll(literals, row -> gates.literal(tuples.labels()[row]));
        return tuples.withLabels(literals, budget);
    }

    private boolean isPossible(int literal, Database database) {
        try (Budget scope = budget.scope()) {
            return isPossible.test(resolve(new int[] {literal}, Circuit.TRUE, false, database.distribution(), scope));
        } catch (LimitExceededException tooHard) {
            budget.check();
            return true;
        }
    }

    /** Returns the number of tuples that the recursions have derived. */
    public int derivedCount() {
        return draft.graph.size();
    }

    /**
     * Returns the lineage of some provisional literals, each in the worlds where a condition holds too.
     *
     * @param monotone whether the queries are without negation, and the circuit must be too
     */
    public Lineage resolve(int[] provisional, int condition, boolean monotone, Distribution facts, Budget result) {
        return Substitution.apply(draft, provisional, condition, monotone, null, facts, result);
    }

    /** As {@link #resolve}, by listing the simple paths within a limit on hops. Returns null if there is no limit, or they take more than some work. */
    public @Nullable Lineage resolveByPaths(
            int[] provisional, int condition, Distribution facts, double work, Budget result) {
        if (!draft.hasHopLimit()) {
            return null;
        }
        try (Budget scope = budget.scope()) {
            return Substitution.apply(draft, provisional, condition, true, new Allowance(work, scope), facts, result);
        } catch (Allowance.Exhausted tooMany) {
            return null;
        }
    }

    /**
     * Returns, for each provisional literal, the probability that it and the condition hold; or null if they are better
     * resolved and solved as any others.
     */
    public @Nullable BoundsArray fromSharedPasses(
            int[] provisional,
            int condition,
            Distribution facts,
            Limits limits,
            Explanation explanation,
            Budget result) {
        return new Selectors(draft, condition, facts, limits, explanation).probabilities(provisional, result);
    }

    /** Returns whether some tuple can help to derive itself. If not, the resolved circuit is as small as the graph. */
    public boolean hasCycle() {
        return draft.hasCycle();
    }

    /**
     * Estimates the probability of each provisional literal, at any width.
     *
     * @param monotone whether the queries are without negation, so that what needs an impossible fact is seen to be 0
     */
    public double[] estimate(int[] provisional, boolean monotone, Distribution facts, Guarantee guarantee, long seed) {
        return new RecursionSampler(draft, facts, guarantee, seed, budget).estimate(provisional, monotone);
    }

    /** Returns some provisional literals, each with a condition, as a question about a network; or null if they are not one. */
    public @Nullable Network network(int[] provisional, int condition, Distribution facts, Budget result) {
        return NetworkReader.read(draft, provisional, condition, facts, result);
    }
}
