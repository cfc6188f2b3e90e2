package org.h2prob.lineage.internal.route.lifted.logic;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Inclusion–exclusion with Möbius's function: writes a sentence as a sum of disjunctions of components.
 *
 * <p>Let [d] be 1 in the worlds where the disjunction d fails, and 0 elsewhere. Then [d]·[e] = [d ∨ e], so multiplying
 * out any sentence gives a sum of such terms. Equivalent terms are one {@link Sentence}, and their coefficients add up to
 * Möbius's function on the lattice of the sentence's conjunctive normal form. A term whose coefficient is 0 is left out,
 * and need not be safe. For h₀h₂ ∨ h₀h₃ ∨ h₁h₃ that is the term h₀ ∨ h₁ ∨ h₂ ∨ h₃.
 */
final class Mobius {
    private final Sentences sentences;

    private Mobius(Sentences sentences) {
        this.sentences = sentences;
    }

    /** Returns coefficients c such that P(sentence) = Σ c(d)·P(d). One of the d may be {@link Sentence#TRUE}. */
    static Map<Sentence, Integer> expand(Sentence sentence, Sentences sentences) {
        Map<Sentence, Integer> terms = new LinkedHashMap<>();
        // 1 − Σ c·[d] = (1 − Σ c) + Σ c·(1 − [d])
        add(terms, Sentence.TRUE, 1);
        new Mobius(sentences).failing(sentence).forEach((disjunction, coefficient) -> {
            add(terms, Sentence.TRUE, -coefficient);
            add(terms, disjunction, coefficient);
        });
        terms.remove(Sentence.FALSE);
        return terms;
    }

    /** Returns the sum that is 1 where a sentence fails. Its constant term is that of the empty disjunction. */
    private Map<Sentence, Integer> failing(Sentence sentence) {
        if (sentence.isDisjunctive()) {
            return Map.of(sentence, 1);
        }
        if (sentence.kind == Sentence.Kind.NOT) {
            return oneMinus(failing(sentence.operands.get(0)));
        }
        boolean isAnd = sentence.kind == Sentence.Kind.AND;
        Map<Sentence, Integer> product = Map.of(Sentence.FALSE, 1);
        for (Sentence operand : sentence.operands) {
            product = times(product, isAnd ? oneMinus(failing(operand)) : failing(operand));
        }
        return isAnd ? oneMinus(product) : product;
    }

    private Map<Sentence, Integer> times(Map<Sentence, Integer> a, Map<Sentence, Integer> b) {
        Map<Sentence, Integer> product = new LinkedHashMap<>();
        a.forEach((d, c) -> b.forEach((e, k) -> add(product, sentences.or(List.of(d, e)), Math.multiplyExact(c, k))));
        return product;
    }

    private static Map<Sentence, Integer> oneMinus(Map<Sentence, Integer> sum) {
        Map<Sentence, Integer> result = new LinkedHashMap<>();
        add(result, Sentence.FALSE, 1);
        sum.forEach((disjunction, coefficient) -> add(result, disjunction, -coefficient));
        return result;
    }

    private static void add(Map<Sentence, Integer> sum, Sentence term, int coefficient) {
        if (sum.merge(term, coefficient, Math::addExact) == 0) {
            sum.remove(term);
        }
    }
}
