package org.h2prob.compiler;

import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfCircuits;
import org.h2prob.compiler.internal.nnf.NnfCopy;
import org.h2prob.compiler.internal.theory.classes.Classifier;
import org.h2prob.compiler.internal.theory.sdd.Canonicalisation;
import org.h2prob.compiler.internal.theory.structured.Automaton;
import org.h2prob.compiler.internal.theory.structured.CompleteNnf;
import org.h2prob.compiler.internal.theory.structured.Completion;
import org.h2prob.compiler.internal.theory.structured.Implicants;
import org.h2prob.compiler.internal.theory.structured.Quantification;
import org.h2prob.compiler.internal.theory.structured.Restriction;
import org.h2prob.compiler.internal.theory.structured.Structure;
import org.h2prob.compiler.internal.theory.structured.StructuredProduct;
import org.h2prob.compiler.internal.theory.structured.Vtrees;
import org.jspecify.annotations.Nullable;

/**
 * A circuit in decomposable negation normal form: the two sides of every conjunction share no variable. Immutable.
 *
 * <p>A model may satisfy several sides of a disjunction, so models cannot be counted. {@link Ddnnf} rules that out.
 */
public sealed class Dnnf permits Ddnnf {
    final Nnf nnf;
    private final @Nullable Vtree vtree;

    Dnnf(Nnf nnf, @Nullable Vtree vtree) {
        this.nnf = nnf;
        this.vtree = vtree;
    }

    /** Returns the number of variables, which includes those that the circuit does not read. */
    public final int variableCount() {
        return nnf.variableCount();
    }

    /** Returns the number of binary conjunctions, to which the cost of a pass over the circuit is proportional. */
    public final int size() {
        return nnf.elementCount();
    }

    /** Returns a vtree that structures the circuit, if one is known. It may leave out variables that are not read. */
    public final Optional<Vtree> vtree() {
        return Optional.ofNullable(vtree);
    }

    /** Returns whether there is a model, in constant time. */
    public final boolean isSatisfiable() {
        // The builder folds away false, and a decomposable conjunction of satisfiable sides is satisfiable.
        return nnf.root() != Nnf.FALSE;
    }

    /** Returns the value of the circuit when exactly the given variables are true, in linear time. */
    public final boolean evaluate(IntPredicate isTrue) {
        return nnf.evaluate(isTrue)[nnf.root()];
    }

    /**
     * Returns the circuit that is true where some values of the given variables make this one true, in linear time. It
     * has the same variables and vtree, and is no larger, but need not be deterministic.
     */
    public final Dnnf forget(BitSet variables, Budget budget) {
        return new Dnnf(NnfCopy.forget(nnf, variables::get, nnf.variableCount(), budget), vtree);
    }

    /** Returns the same gates as a plain circuit, in linear time. */
    public final Circuit toCircuit(Budget budget) {
        return NnfCircuits.toCircuit(nnf, budget);
    }

    /**
     * Returns the circuit with some variables fixed, in linear time. They remain among its variables but make no
     * difference any more, so each doubles the count of models. The vtree stays, and the width does not grow.
     *
     * @param literals the literals to make true, from {@link Cnf#positive} and {@link Cnf#negative}
     */
    public Dnnf condition(int[] literals, Budget budget) {
        return new Dnnf(Restriction.of(nnf, Restriction.literals(literals, variableCount()), budget), vtree);
    }

    /**
     * Returns the conjunction with another circuit, in time and size proportional to the product of their sizes (Capelli,
     * Theorem 1.58). The vtree structures the result too.
     *
     * @throws IllegalArgumentException if the vtree does not structure both circuits
     */
    public final Dnnf and(Dnnf other, Vtree common, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Structure own = Structure.of(nnf, common, scratch);
            Structure others = Structure.of(other.nnf, common, scratch);
            if (own == null || others == null) {
                throw new IllegalArgumentException(
                        "The vtree does not structure " + (own == null ? "this" : "the other")
                                + " circuit: CanonicalForm.of rebuilds a circuit for a vtree");
            }
            return new Dnnf(StructuredProduct.of(own, others, budget), common);
        }
    }

    /**
     * Returns the circuit made complete: each gate belongs to a node of the vtree, and reads only gates of that node's
     * two children. That makes it larger by at most a factor of the number of variables.
     *
     * @throws IllegalStateException if no vtree structures the circuit
     */
    public Dnnf complete(Budget budget) {
        try (Budget scratch = budget.scope()) {
            return completed(structure(scratch), budget);
        }
    }

    /**
     * As {@link #complete}, on the vtree without the variables that are not read. For n variables and width w, the result
     * has at most n·w disjunctions and n·w² different conjunctions, however large the circuit was.
     */
    public Dnnf compress(Budget budget) {
        try (Budget scratch = budget.scope()) {
            BitSet reached = nnf.reachable();
            Vtree reduced = Vtrees.reduced(
                    structure(scratch).index().vtree(),
                    variable -> variable < variableCount()
                            && (reached.get(Nnf.literal(variable, true)) || reached.get(Nnf.literal(variable, false))),
                    budget);
            return completed(Objects.requireNonNull(Structure.of(nnf, reduced, scratch)), budget);
        }
    }

    /** Returns the most disjunctions that the {@linkplain #complete complete} circuit has at one node of its vtree. */
    public final int width(Budget budget) {
        try (Budget scratch = budget.scope()) {
            return Completion.of(structure(scratch), scratch).width();
        }
    }

    /**
     * Returns a d-SDNNF that is true when some values of these variables make this circuit true. As after {@link
     * #condition}, they remain but make no difference. With no variables, this makes the circuit deterministic.
     *
     * <p>Width w becomes at most 2^w, in time linear in the complete circuit. One that no vtree structures is first
     * rebuilt as an SDD.
     */
    public final Ddnnf exists(BitSet variables, Budget budget) {
        return determinised((circuit, scratch) -> Quantification.exists(circuit, variables::get, scratch), budget);
    }

    /** As {@link #exists}, for all values. It is ¬∃¬, so the width may grow exponentially twice. */
    public final Ddnnf forAll(BitSet variables, Budget budget) {
        return determinised((circuit, scratch) -> Quantification.forAll(circuit, variables::get, scratch), budget);
    }

    /** Returns a d-SDNNF of the opposite function, at the cost of {@link #exists}. */
    public final Ddnnf negate(Budget budget) {
        return determinised(
                (circuit, scratch) -> Quantification.exists(circuit, variable -> false, scratch)
                        .negated(),
                budget);
    }

    private Ddnnf determinised(BiFunction<CompleteNnf, Budget, Automaton> operation, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Automaton factors = operation.apply(Canonicalisation.complete(nnf, anyVtree(scratch), scratch), scratch);
            return new Ddnnf(new Implicants(factors, scratch).toNnf(variableCount(), budget), factors.vtree());
        }
    }

    private Dnnf completed(Structure structure, Budget budget) {
        try (Budget scratch = budget.scope()) {
            int variables = Math.max(variableCount(), structure.index().variableBound());
            return new Dnnf(
                    Completion.of(structure, scratch).toNnf(variables, budget),
                    structure.index().vtree());
        }
    }

    /** Returns the circuit in its vtree, or in one that is found for it. */
    final Structure structure(Budget budget) {
        Structure structure = new Classifier(nnf, vtree, budget).structure();
        if (structure == null) {
            throw new IllegalStateException("No vtree structures the circuit: CanonicalForm.of rebuilds it for one");
        }
        return structure;
    }

    /** Returns a vtree of the variables that are read, which structures the circuit if any does. */
    final Vtree anyVtree(Budget budget) {
        if (vtree != null) {
            return vtree;
        }
        Classifier classifier = new Classifier(nnf, null, budget);
        Structure structure = classifier.structure();
        return structure == null ? classifier.likelyVtree() : structure.index().vtree();
    }
}
