package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.lineage.internal.blocks.BlockEncoding;
import org.h2prob.lineage.internal.instance.Database;
import org.h2prob.lineage.internal.instance.Distribution;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.recursion.RecursiveLineage;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/** The answers of a query with its evidence, where either has recursion. Both are grounded once, whatever is asked. */
final class RecursiveAnswers {
    /** Every answer may read the whole circuit, so past this many nodes in all, trying each costs more than sampling. */
    private static final int MAX_NODES_TO_TRY = 100_000;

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
    AnswerLineages lineages(Budget result) {
        Circuit.Builder circuit = Circuit.builder(result);
        int size = tuples.size();
        int[] provisional = Arrays.copyOf(tuples.labels(), size + 1);
        provisional[size] = condition;
        int[] literals = draft.resolve(provisional, monotone, circuit, result);
        int[] outputs = result.ints(size);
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

    boolean hasCycle() {
        return draft.hasCycle();
    }

    /** Returns the answers of a query without evidence: exact where that is cheap, and else sampled on the graph. */
    Answers approximate(ExactSolver solver, Guarantee guarantee, long seed) {
        Answers shared = fromSharedPasses(Extended.ONE, ExactSolver.CHEAP_FOR_ALL);
        if (shared != null) {
            return shared;
        }
        BitSet estimated = new BitSet();
        Extended[] probabilities = exactWhereCheap(solver, estimated);
        int[] open = estimated.stream().toArray();
        int[] literals =
                Arrays.stream(open).map(answer -> tuples.labels()[answer]).toArray();
        double[] estimates = draft.estimate(literals, monotone, distribution, guarantee, seed);
        for (int i = 0; i < open.length; i++) {
            probabilities[open[i]] = Extended.of(estimates[i]);
        }
        return Answers.possible(tuples, answer -> probabilities[answer], estimated, budget);
    }

    private Extended[] exactWhereCheap(ExactSolver solver, BitSet unsolved) {
        try (Budget scope = budget.scope()) {
            AnswerLineages all = lineages(scope);
            Circuit circuit = all.shared().circuit();
            if (all.size() == 1 || (long) all.size() * circuit.size() <= MAX_NODES_TO_TRY) {
                return solver.probabilitiesWhereCheap(
                        BlockEncoding.encode(circuit, all.outputs(), distribution, scope), answer -> {
                            unsolved.set(answer);
                            return Extended.ZERO;
                        });
            }
        } catch (LimitExceededException tooWide) {
            budget.check();
        }
        unsolved.set(0, tuples.size());
        return new Extended[tuples.size()];
    }

    private Lineage lineage(Circuit.Builder circuit, int output, boolean isMonotone) {
        circuit.declareVariables(distribution.factCount());
        return new Lineage(circuit.build(output), distribution, isMonotone);
    }
}
