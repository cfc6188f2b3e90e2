package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.recursion.RecursiveLineage;
import org.jspecify.annotations.Nullable;

/** The answers of a query with its evidence, where either has recursion. Both are grounded once, whatever is asked. */
final class RecursiveAnswers implements AnswerRoute {
    private final RecursiveLineage draft;
    private final Table tuples;
    private final int condition;
    private final Distribution distribution;
    private final boolean monotone;
    private final Explanation explanation;
    private final Budget budget;
    private @Nullable Lineage lineage;

    /** Takes a view in normal form. */
    RecursiveAnswers(
            View query,
            Database database,
            @Nullable Evidence evidence,
            Settings settings,
            Explanation explanation,
            Budget budget) {
        this.explanation = explanation;
        this.budget = budget;
        draft = new RecursiveLineage(settings.maxDerived(), budget);
        Table holding = evidence == null ? Table.scalar(Circuit.TRUE) : draft.add(evidence.view(), evidence.database());
        condition = holding.isEmpty() ? Circuit.FALSE : holding.labels()[0];
        tuples = draft.add(query, database);
        distribution = database.distribution();
        monotone = query.isMonotone() && (evidence == null || evidence.view().isMonotone());
        explanation.addTimed(
                "Rows",
                () -> Explanation.count(distribution.factCount(), "uncertain row") + " read; the recursion derives "
                        + Explanation.count(draft.derivedCount(), "row"));
    }

    /** Returns the routes of a query without columns. */
    <R> List<Candidate<R>> candidates(Inquiry<R> inquiry, Budget result) {
        return List.of(new Candidate<>(() -> "the graph of the recursion", Cost.of(0), allowance -> {
            Lineage holds = holds(false, result);
            allowance.budget().stage("compiling");
            return Attempt.prepared(inquiry.candidates(holds, allowance.budget()));
        }));
    }

    /**
     * Returns the lineage of a query without columns.
     *
     * @param keepsMonotone whether a query without negation must get a circuit without, which can be wider
     */
    Lineage holds(boolean keepsMonotone, Budget result) {
        int[] label = {tuples.isEmpty() ? Circuit.FALSE : tuples.labels()[0]};
        return resolve(label, condition, keepsMonotone && monotone, result);
    }

    @Override
    public Table tuples() {
        return tuples;
    }

    @Override
    public Lineage lineage() {
        if (lineage == null) {
            lineage = resolve(labels(), condition, monotone, budget);
        }
        return lineage;
    }

    @Override
    public Lineage evidence() {
        return resolve(new int[] {condition}, Circuit.TRUE, false, budget);
    }

    @Override
    public List<Candidate<BoundsArray>> shortcuts(Precision precision, Limits limits) {
        return List.of(new Candidate<>(
                () -> "all answers from passes over the graph of the recursion", Cost.of(0), allowance -> {
                    BoundsArray shared =
                            draft.fromSharedPasses(labels(), condition, distribution, limits, explanation, budget);
                    return shared == null ? Attempt.prepared(List.of()) : Attempt.answered(shared);
                }));
    }

    /** Without a cycle, the lineage is as small as the graph. */
    @Override
    public boolean samplesDirectly() {
        return draft.hasCycle();
    }

    @Override
    public double[] estimate(int[] answers, Guarantee guarantee, long seed, Budget scope) {
        if (!samplesDirectly()) {
            return AnswerRoute.super.estimate(answers, guarantee, seed, scope);
        }
        int[] literals =
                Arrays.stream(answers).map(answer -> tuples.labels()[answer]).toArray();
        return draft.estimate(literals, monotone, distribution, guarantee, seed);
    }

    private int[] labels() {
        return Arrays.copyOf(tuples.labels(), tuples.size());
    }

    private Lineage resolve(int[] labels, int given, boolean withoutNegation, Budget result) {
        explanation.addAside("Route", () -> "along the graph of the recursion");
        Lineage resolved = draft.resolve(labels, given, withoutNegation, distribution, result);
        explanation.addTimed(
                "Lineage", () -> Explanation.count(resolved.circuit().size() - 1, "node"));
        return resolved;
    }
}
