package org.h2prob.lineage.internal.recursion;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.questions.Derivatives;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.Structured;
import org.h2prob.compiler.internal.treewidth.TreewidthCompiler;
import org.h2prob.lineage.internal.blocks.BlockEncoding;
import org.h2prob.lineage.internal.blocks.WeightedCircuit;
import org.h2prob.lineage.internal.instance.Distribution;
import org.h2prob.lineage.internal.relation.Buckets;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities of many answers of a recursion with cycles, from a pass up and a pass down.
 *
 * <p>Each answer f gets a new variable z, and the disjunction of all z ∧ f is one {@link Target}. Where only one z is
 * true it equals that f, so with every z of probability 0, its derivative by z is the probability of f. The compiler has
 * the same trick for any circuit, but applied there it would meet the pass back down, and guess.
 *
 * <p>If the negations of the answers are linear, as for the nodes that are cut off, ¬⋁(z ∧ ¬f) does as well.
 */
final class Selectors {
    private final Draft draft;
    private final int condition;
    private final Distribution facts;
    private final Limit limit;

    /** 1 if the answers' negations are selected. */
    private final int flip;

    private Selectors(Draft draft, int condition, int flip, Distribution facts, Limit limit) {
        this.draft = draft;
        this.condition = condition;
        this.flip = flip;
        this.facts = facts;
        this.limit = limit;
    }

    /** Returns the probability that each answer and the condition hold, or null if this method does not suit them. */
    static Extended @Nullable [] probabilities(
            Draft draft, int[] answers, int condition, Distribution facts, Limit limit, Budget budget) {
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
            Selectors selectors = new Selectors(draft, condition, flip, facts, limit);
            budget.reserve(40L * answers.length);
            Extended[] results = new Extended[answers.length];
            for (int batch = 0; batch < batches.bound(); batch++) {
                int[] members = Arrays.copyOfRange(batches.rows(), batches.start(batch), batches.end(batch));
                if (members.length > 0) {
                    selectors.solve(answers, members, results, scope);
                }
            }
            return results;
        }
    }

    private void solve(int[] answers, int[] members, Extended[] results, Budget budget) {
        try (Budget scope = budget.scope()) {
            int first = facts.factCount();
            WeightedCircuit selection = select(answers, members, scope);
            Weights weights = selection.weights();
            Arrays.fill(weights.present(), first, first + members.length, 0);
            Arrays.fill(weights.absent(), first, first + members.length, 1);
            Structured compiled = TreewidthCompiler.compile(
                    selection.circuit().withOutput(selection.outputs()[0]), limit, scope);
            Derivatives derivatives = new Derivatives(compiled.nnf(), weights, scope);
            BitSet read = new BitSet();
            Vtree vtree = compiled.vtree();
            IntStream.range(0, vtree.size()).filter(vtree::isLeaf).forEach(leaf -> read.set(vtree.variable(leaf)));
            Extended unselected = read.nextClearBit(first) < first + members.length
                    ? WeightedCount.of(compiled.nnf(), weights, scope)
                    : Extended.ZERO;
            for (int i = 0; i < members.length; i++) {
                results[members[i]] =
                        read.get(first + i) ? derivatives.extendedByLiteral(Nnf.literal(first + i, true)) : unselected;
            }
        }
    }

    private WeightedCircuit select(int[] answers, int[] members, Budget budget) {
        int first = facts.factCount();
        int[] terms = budget.ints(members.length);
        for (int i = 0; i < terms.length; i++) {
            terms[i] =
                    draft.gates.and(draft.gates.variable(Draft.variableOfFact(first + i)), answers[members[i]] ^ flip);
        }
        int[] root = {draft.gates.and(draft.gates.or(terms) ^ flip, condition)};
        Circuit.Builder gates = Circuit.builder(budget);
        gates.declareVariables(first + terms.length);
        int[] outputs = Substitution.apply(draft, root, false, gates, budget);
        return BlockEncoding.encode(gates.build(Circuit.FALSE), outputs, withSelectors(terms.length, budget), budget);
    }

    /** Until the blocks are encoded, a selector is a fact like any other, so that it is not folded away. */
    private Distribution withSelectors(int count, Budget budget) {
        int first = facts.factCount();
        double[] probabilities = budget.doubles((long) first + count);
        System.arraycopy(facts.probabilities(), 0, probabilities, 0, first);
        Arrays.fill(probabilities, first, probabilities.length, 0.5);
        int[] blocks = null;
        if (facts.blocks() != null) {
            blocks = budget.ints(probabilities.length);
            System.arraycopy(facts.blocks(), 0, blocks, 0, first);
            Arrays.fill(blocks, first, blocks.length, Distribution.NO_BLOCK);
        }
        return new Distribution(probabilities.length, probabilities, blocks, facts.rests());
    }
}
