package org.h2prob.lineage.internal.route.network.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.BlockIndex;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.jspecify.annotations.Nullable;

/** The circuit over facts whose literals are the conditions of a network's items, with the distribution of those facts. */
public final class ArcConditions {
    /** Gates can share inputs, so taking them apart could take exponential time without a limit. */
    private static final int MAX_OPENED_GATES = 1 << 12;

    /** The most terms, and levels of gates, of a condition that is multiplied out. */
    private static final int MAX_TERMS = 1 << 10;

    private static final int MAX_TERM_DEPTH = 4;

    public final Circuit circuit;
    public final Distribution facts;
    final BlockIndex blocks;

    /** A number for each choice, which is 0 except while one method is using it. */
    public final int[] scratch;

    public ArcConditions(Circuit circuit, Distribution facts, Budget budget) {
        this.circuit = circuit;
        this.facts = facts;
        blocks = new BlockIndex(facts, budget);
        scratch = budget.ints((long) facts.factCount() + facts.rests().length);
    }

    /** Returns what chance decides at once with a fact: its block, or else the fact alone. Choices are independent. */
    public int choiceOf(int fact) {
        int block = blocks.block(fact);
        return block == Distribution.NO_BLOCK ? fact : facts.factCount() + block;
    }

    /** Returns whether a literal is a fact or the negation of one. */
    public boolean isFact(int literal) {
        return circuit.kind(Circuit.node(literal)) == Circuit.Kind.VARIABLE;
    }

    public int factOf(int literal) {
        return circuit.variable(Circuit.node(literal));
    }

    public double present(int fact) {
        return facts.probabilities()[fact];
    }

    /** Returns the probability of a fact or of its negation. */
    public double probability(int literal) {
        int fact = factOf(literal);
        return Circuit.isNegated(literal)
                ? noneOf(choiceOf(fact), present(fact), other -> other == fact)
                : present(fact);
    }

    /** Returns the probability that none of some facts of one choice is present, given the sum of theirs. */
    public double noneOf(int choice, double sum, IntPredicate isAmong) {
        return choice < facts.factCount() ? 1 - sum : blocks.outside(choice - facts.factCount(), sum, isAmong);
    }

    /** Replaces the contents of a list by the literals whose conjunction this one is, in ascending order. */
    public void conjuncts(int literal, IntVector result) {
        flatten(circuit, literal, Circuit.Kind.AND, result);
    }

    /** Replaces the contents of a list by the literals of which this one is the conjunction, or the disjunction. */
    public static void flatten(Circuit circuit, int literal, Circuit.Kind kind, IntVector result) {
        result.clear();
        if (literal != (kind == Circuit.Kind.AND ? Circuit.TRUE : Circuit.FALSE)) {
            result.add(literal);
        }
        int opened = 0;
        for (int next = 0; next < result.size() && opened < MAX_OPENED_GATES; ) {
            int node = Circuit.node(result.get(next));
            int flip = result.get(next) & 1;
            if (!circuit.isGate(node) || (circuit.kind(node) == kind) != (flip == 0)) {
                next++;
                continue;
            }
            opened++;
            result.set(next, circuit.input(node, 0) ^ flip);
            for (int i = 1; i < circuit.inputCount(node); i++) {
                result.add(circuit.input(node, i) ^ flip);
            }
        }
        if (opened > 0) {
            result.sortDistinct(0);
        }
    }

    /** Returns a condition as a disjunction of conjunctions of facts and their negations, or null if that is too long. */
    public @Nullable List<int[]> terms(int literal) {
        return terms(literal, MAX_TERM_DEPTH);
    }

    private @Nullable List<int[]> terms(int literal, int depth) {
        int node = Circuit.node(literal);
        if (!circuit.isGate(node)) {
            return literal == Circuit.FALSE
                    ? List.of()
                    : List.of(literal == Circuit.TRUE ? new int[0] : new int[] {literal});
        }
        boolean isConjunction = (circuit.kind(node) == Circuit.Kind.AND) != Circuit.isNegated(literal);
        List<int[]> terms = new ArrayList<>(isConjunction ? List.of(new int[0]) : List.of());
        for (int i = 0; i < circuit.inputCount(node); i++) {
            List<int[]> more = depth == 0 ? null : terms(circuit.input(node, i) ^ (literal & 1), depth - 1);
            if (more == null
                    || (isConjunction ? (long) terms.size() * more.size() : terms.size() + more.size()) > MAX_TERMS) {
                return null;
            }
            if (isConjunction) {
                terms = products(terms, more);
            } else {
                terms.addAll(more);
            }
        }
        return terms;
    }

    private static List<int[]> products(List<int[]> left, List<int[]> right) {
        List<int[]> products = new ArrayList<>(left.size() * right.size());
        for (int[] first : left) {
            for (int[] second : right) {
                int[] both = Arrays.copyOf(first, first.length + second.length);
                System.arraycopy(second, 0, both, first.length, second.length);
                products.add(both);
            }
        }
        return products;
    }
}
