package org.h2prob.compiler.internal.theory.structured;

import java.util.Objects;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * Negates and quantifies structured circuits so that the result is deterministic (Amarilli, Capelli, Monet and
 * Senellart, section 4.2). Each subset construction is followed by {@link Factors}, which the paper does not do: the
 * result is canonical, and a run of quantifiers is exponential only where the functions themselves are wide.
 */
public final class Quantification {
    private Quantification() {}

    /** Returns the factors of the circuit with some variables quantified existentially. */
    public static Automaton exists(CompleteNnf circuit, IntPredicate isQuantified, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return Factors.of(SubsetConstruction.of(circuit, isQuantified, scratch), budget);
        }
    }

    /** Returns the factors of the circuit with some variables quantified universally, as ¬∃¬. */
    public static Automaton forAll(CompleteNnf circuit, IntPredicate isQuantified, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Automaton negation = exists(circuit, variable -> false, scratch).negated();
            Nnf nnf = new Implicants(negation, scratch).toNnf(circuit.index().variableBound(), scratch);
            Structure structure = Objects.requireNonNull(Structure.of(nnf, circuit.vtree(), scratch));
            return exists(Completion.of(structure, scratch), isQuantified, budget)
                    .negated();
        }
    }
}
