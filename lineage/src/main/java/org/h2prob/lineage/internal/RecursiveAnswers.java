package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.lineage.internal.instance.Database;
import org.h2prob.lineage.internal.instance.Distribution;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.recursion.RecursiveLineage;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/** The answers of a query with its evidence, where either has recursion. Both are grounded once, whatever is asked. */
final class RecursiveAnswers {
    private final RecursiveLineage draft;
    private final Table tuples;
    private final int condition;
    private final Distribution distribution;
    private final boolean monotone;
    private final Budget budget;

    /** Takes views in normal form. The evidence has no columns. */
    RecursiveAnswers(
            View query,
            Database database,
            @Nullable View evidence,
            Database evidenceDatabase,
            Settings settings,
            Budget budget) {
        this.budget = budget;
        draft = new RecursiveLineage(settings.maxDerived(), budget);
        Table holding = evidence == null ? Table.scalar(Circuit.TRUE) : draft.add(evidence, evidenceDatabase);
        condition = holding.isEmpty() ? Circuit.FALSE : holding.labels()[0];
        tuples = draft.add(query, database);
        distribution = database.distribution();
        monotone = query.isMonotone() && (evidence == null || evidence.isMonotone());
    }

    Lineage evidence() {
        Circuit.Builder circuit = Circuit.builder(budget);
        return lineage(circuit, draft.resolve(new int[] {condition}, false, circuit, budget)[0], false);
    }

    /** Returns the answers, each in the worlds where the evidence holds too. */
    AnswerLineages lineages() {
        Circuit.Builder circuit = Circuit.builder(budget);
        int size = tuples.size();
        int[] provisional = Arrays.copyOf(tuples.labels(), size + 1);
        provisional[size] = condition;
        int[] literals = draft.resolve(provisional, monotone, circuit, budget);
        int[] outputs = budget.ints(size);
        Arrays.setAll(outputs, answer -> circuit.and(literals[answer], literals[size]));
        return new AnswerLineages(size, tuples.columns(), outputs, lineage(circuit, Circuit.FALSE, monotone));
    }

    /**
     * Returns the answers from passes that they share, or null if those do not suit them or go past the limit.
     *
     * @param total the probability of the evidence
     */
    @Nullable
    Answers fromSharedPasses(Extended total, Limit limit) {
        int[] answers = Arrays.copyOf(tuples.labels(), tuples.size());
        Extended[] joint = draft.sharedProbabilities(answers, condition, distribution, limit, budget);
        return joint == null
                ? null
                : Answers.possible(tuples, answer -> joint[answer].dividedBy(total), new BitSet(), budget);
    }

    private Lineage lineage(Circuit.Builder circuit, int output, boolean isMonotone) {
        circuit.declareVariables(distribution.factCount());
        return new Lineage(circuit.build(output), distribution, isMonotone);
    }
}
