package org.h2prob.lineage.internal.route.recursion;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.SharedPass;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.h2prob.lineage.internal.route.recursion.draft.Linearity;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities of many answers of a recursion with cycles, from a pass up and a pass down. Each answer f gets a new
 * variable z, its <em>selector</em>, and its probability is a derivative by that.
 *
 * <p>This is a {@link SharedPass} whose selectors are put in before the recursion is solved, so that the disjunction of
 * all z ∧ f is one {@code Target}. Put in afterwards, they would meet the pass back down, whose gates must be guessed.
 *
 * <p>If the negations of the answers are linear, as for the nodes that are cut off, ¬⋁(z ∧ ¬f) does as well.
 */
final class Selectors {
    private final Draft draft;
    private final int condition;
    private final Distribution facts;
    private final Limits limits;
    private final Explanation explanation;

    Selectors(Draft draft, int condition, Distribution facts, Limits limits, Explanation explanation) {
        this.draft = draft;
        this.condition = condition;
        this.facts = facts;
        this.limits = limits;
        this.explanation = explanation;
    }

    /** Returns the probability that each answer and the condition hold, or null if this method does not suit them. */
    @Nullable
    BoundsArray probabilities(int[] answers, Budget budget) {
        if (answers.length < Linearity.MAX_TARGETS) {
            return null;
        }
        try (Budget scope = budget.scope()) {
            Linearity linearity = new Linearity(draft, answers, draft.uncertainVertices(draft.depth()), scope);
            int flip = Arrays.stream(answers).allMatch(linearity::isLinear) ? 0 : 1;
            if (!Arrays.stream(answers).allMatch(answer -> linearity.isLinear(answer ^ flip)) || !draft.hasCycle()) {
                return null;
            }
            Buckets batches = Batches.of(draft, answers, linearity, scope);
            BoundsArray results = new BoundsArray(answers.length, budget);
            for (int batch = 0; batch < batches.bound(); batch++) {
                int[] members = Arrays.copyOfRange(batches.rows(), batches.start(batch), batches.end(batch));
                if (members.length > 0) {
                    solve(answers, members, flip, batch == 0 ? explanation : Explanation.UNREAD, results, scope);
                }
            }
            return results;
        }
    }

    /** Takes a flip of 1 if the answers' negations are selected. */
    private void solve(int[] answers, int[] members, int flip, Explanation log, BoundsArray results, Budget budget) {
        try (Budget scope = budget.scope()) {
            int first = facts.factCount();
            int[] terms = scope.ints(members.length);
            Arrays.setAll(
                    terms,
                    i -> draft.gates.and(
                            draft.gates.variable(Draft.variableOfFact(first + i)), answers[members[i]] ^ flip));
            int[] root = {draft.gates.and(draft.gates.or(terms) ^ flip, condition)};
            // Until the blocks are encoded, a selector is a fact like any other, so that it is not folded away.
            Lineage selection = Substitution.apply(
                    draft, root, Circuit.TRUE, false, null, withMoreFacts(facts, terms.length, 0.5, scope), scope);
            Extended[] values = SharedPass.ofSelection(
                    BlockEncoding.encode(selection, scope), first, members.length, limits, log, scope);
            IntStream.range(0, members.length).forEach(i -> results.set(members[i], Bounds.ofValue(values[i])));
        }
    }

    /** Returns a copy of a distribution with some more independent facts of one probability. */
    static Distribution withMoreFacts(Distribution facts, int count, double probability, Budget budget) {
        int first = facts.factCount();
        double[] probabilities = budget.doubles((long) first + count);
        System.arraycopy(facts.probabilities(), 0, probabilities, 0, first);
        Arrays.fill(probabilities, first, probabilities.length, probability);
        int[] blocks = null;
        if (facts.blocks() != null) {
            blocks = budget.ints(probabilities.length);
            System.arraycopy(facts.blocks(), 0, blocks, 0, first);
            Arrays.fill(blocks, first, blocks.length, Distribution.NO_BLOCK);
        }
        return new Distribution(probabilities.length, probabilities, blocks, facts.rests());
    }
}
