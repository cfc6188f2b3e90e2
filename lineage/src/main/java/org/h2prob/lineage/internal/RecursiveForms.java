package org.h2prob.lineage.internal;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.recursion.RecursiveLineage;
import org.jspecify.annotations.Nullable;

/**
 * Turns answers of a recursive query into a network or a lineage, and notes in the explanation which it has built. The
 * answers are given by their labels, and each is taken in the worlds where a condition, the evidence, holds too.
 *
 * @param isMonotone whether the queries are without negation
 */
record RecursiveForms(
        RecursiveLineage draft, Distribution distribution, boolean isMonotone, Method method, Explanation explanation) {
    /** Returns them as a question about a network, or null if they are none, or if that form would not help. */
    @Nullable
    Network network(int[] labels, int condition, Budget result) {
        // A method that the user has chosen is one for lineages. Without a cycle, there is a gain only where conditions
        // exclude each other.
        boolean mayHelp =
                method == Method.BY_COST && (distribution.blocks() != null || !isMonotone || draft.hasCycle());
        Network network = mayHelp && labels.length > 0 ? draft.network(labels, condition, distribution, result) : null;
        if (network != null) {
            explanation.addAside("Route", () -> "along the graph of the recursion");
            explanation.addTimed("Network", network::toString);
        }
        return network;
    }

    /**
     * Returns their lineage along the graph.
     *
     * @param addsNoNegation whether to do without the narrower circuit for nodes that are cut off, which has negations of its own
     */
    Lineage alongGraph(int[] labels, int condition, boolean addsNoNegation, Budget result) {
        explanation.addAside("Route", () -> "along the graph of the recursion");
        return explained(draft.resolve(labels, condition, addsNoNegation, distribution, result));
    }

    /** Returns their lineage as the simple paths within a limit on hops, or null if there is none or listing them takes more than some work. */
    @Nullable
    Lineage byPaths(int[] labels, int condition, double work, Budget result) {
        Lineage lineage = draft.resolveByPaths(labels, condition, distribution, work, result);
        if (lineage == null) {
            return null;
        }
        explanation.addAside("Route", () -> "the simple paths within the limit on hops");
        return explained(lineage);
    }

    private Lineage explained(Lineage lineage) {
        explanation.addTimed(
                "Lineage", () -> Explanation.count(lineage.circuit().size() - 1, "node"));
        return lineage;
    }
}
