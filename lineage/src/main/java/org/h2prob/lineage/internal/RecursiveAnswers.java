package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.network.NetworkSolver;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.recursion.RecursiveLineage;
import org.jspecify.annotations.Nullable;

/** The answers of a query with its evidence, where either has recursion. Both are grounded once, whatever is asked. */
final class RecursiveAnswers implements AnswerRoute {
    private final RecursiveLineage draft;
    private final RecursiveForms forms;
    private final Table tuples;
    private final int condition;
    private final Budget budget;
    private @Nullable Lineage lineage;

    /** Why the graph has been refused, if its lineage would fare no better. */
    private @Nullable LimitExceededException tooWide;

    /** Takes a view in normal form. */
    RecursiveAnswers(
            View query,
            Database database,
            @Nullable Evidence evidence,
            Settings settings,
            Explanation explanation,
            Budget budget) {
        this.budget = budget;
        draft = newDraft(settings, budget);
        Table holding = evidence == null ? Table.scalar(Circuit.TRUE) : draft.add(evidence.view(), evidence.database());
        condition = holding.isEmpty() ? Circuit.FALSE : holding.labels()[0];
        tuples = draft.add(query, database);
        Distribution distribution = database.distribution();
        boolean isMonotone =
                query.isMonotone() && (evidence == null || evidence.view().isMonotone());
        forms = new RecursiveForms(draft, distribution, isMonotone, settings.method(), explanation);
        explanation.addTimed(
                "Rows",
                () -> Explanation.count(distribution.factCount(), "uncertain row") + " read; the recursion derives "
                        + Explanation.count(draft.derivedCount(), "row"));
    }

    static RecursiveLineage newDraft(Settings settings, Budget budget) {
        return new RecursiveLineage(settings.maxDerived(), rows -> ProbabilityInquiry.isPossible(rows, budget), budget);
    }

    /** Returns the routes of a query without columns. */
    <R> List<Candidate<R>> candidates(Inquiry<R> inquiry, Budget result) {
        return new RecursiveQuestion(forms, label(), condition, result).routes(inquiry);
    }

    /**
     * Returns the lineage of a query without columns.
     *
     * @param keepsPolarity whether to add no negation even to a query that has some, so that negations which cancel there cancel in the lineage
     */
    Lineage holds(boolean keepsPolarity, Budget result) {
        return forms.alongGraph(new int[] {label()}, condition, keepsPolarity || forms.isMonotone(), result);
    }

    @Override
    public Table tuples() {
        return tuples;
    }

    @Override
    public Lineage lineage() {
        if (lineage == null) {
            requireHope();
            double work =
                    Math.min(Tuning.MAX_PATH_WORK, Tuning.PATH_WORK_PER_ANSWER * tuples.size() + Tuning.MIN_ALLOWANCE);
            Lineage paths = forms.byPaths(labels(), condition, work, budget);
            lineage = paths != null ? paths : forms.alongGraph(labels(), condition, forms.isMonotone(), budget);
        }
        return lineage;
    }

    @Override
    public <R> List<Candidate<R>> evidence(Inquiry<R> inquiry, Budget scope) {
        return new RecursiveQuestion(forms, condition, Circuit.TRUE, scope).routes(inquiry);
    }

    @Override
    public <R> List<Candidate<R>> routesOf(int answer, Inquiry<R> inquiry, Budget scope) {
        return new RecursiveQuestion(forms, tuples.labels()[answer], condition, scope).routes(inquiry);
    }

    @Override
    public List<Candidate<BoundsArray>> shortcuts(Precision precision, Limits limits) {
        return List.of(
                new Candidate<>(
                        () -> "all answers from the graph of the recursion",
                        Cost.of(0),
                        allowance -> fromNetwork(precision, limits, allowance.budget())),
                new Candidate<>(
                        () -> "all answers from passes over the lineage of the recursion",
                        Cost.of(0),
                        allowance -> fromSharedPasses(limits)));
    }

    private Attempt<BoundsArray> fromNetwork(Precision precision, Limits limits, Budget scope) {
        Network network = forms.network(labels(), condition, scope);
        if (network == null) {
            return Attempt.prepared(List.of());
        }
        NetworkSolver solver = new NetworkSolver(network, precision, limits.deadline() != Allowance.NO_DEADLINE);
        Outcome<BoundsArray> outcome = solver.solve(limits, forms.explanation(), budget);
        tooWide = solver.outdoesLineage() ? outcome.refusal() : null;
        BoundsArray best = outcome.best();
        return best == null ? Attempt.prepared(List.of()) : Attempt.answered(best);
    }

    private Attempt<BoundsArray> fromSharedPasses(Limits limits) {
        requireHope();
        BoundsArray shared =
                draft.fromSharedPasses(labels(), condition, forms.distribution(), limits, forms.explanation(), budget);
        return shared == null ? Attempt.prepared(List.of()) : Attempt.answered(shared);
    }

    private void requireHope() {
        if (tooWide != null) {
            throw tooWide;
        }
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
        return draft.estimate(literals, forms.isMonotone(), forms.distribution(), guarantee, seed);
    }

    /** Returns the label of a query without columns. */
    private int label() {
        return tuples.isEmpty() ? Circuit.FALSE : tuples.labels()[0];
    }

    private int[] labels() {
        return Arrays.copyOf(tuples.labels(), tuples.size());
    }
}
