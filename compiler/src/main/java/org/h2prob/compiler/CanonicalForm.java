package org.h2prob.compiler;

import java.util.Arrays;
import java.util.Objects;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.theory.sdd.Canonicalisation;
import org.h2prob.compiler.internal.theory.sdd.Equivalence;
import org.h2prob.compiler.internal.theory.structured.Automaton;
import org.h2prob.compiler.internal.theory.structured.Factors;
import org.h2prob.compiler.internal.theory.structured.Implicants;
import org.h2prob.compiler.internal.theory.structured.Vtrees;
import org.jspecify.annotations.Nullable;

/**
 * The factors of a function along a vtree, from which its canonical d-SDNNF and SDD follow (Bova and Szeider, "Circuit
 * Treewidth, Sentential Decision, and Query Compilation", section 3). Two are equal exactly when they have the same
 * function and vtree. Immutable.
 *
 * <p>A <em>factor</em> at a vtree node is a class of the assignments to the variables below it: those that leave the
 * same function of the other variables.
 */
public final class CanonicalForm {
    private final Automaton factors;
    private final Implicants implicants;
    private final int variableCount;

    CanonicalForm(Automaton factors, int variableCount, Budget budget) {
        this.factors = factors;
        this.implicants = new Implicants(factors, budget);
        this.variableCount = Math.max(variableCount, Vtrees.variableBound(factors.vtree()));
    }

    /**
     * Returns the canonical form of a compiled circuit. If the vtree structures the circuit with width w, that takes
     * time linear in the variables and exponential in w at worst. If not, the circuit is first rebuilt as an SDD.
     *
     * @throws IllegalArgumentException if the circuit reads a variable that the vtree lacks
     */
    public static CanonicalForm of(Dnnf circuit, Vtree vtree, Budget budget) {
        Automaton factors = Canonicalisation.factors(circuit.nnf, vtree, budget);
        return new CanonicalForm(factors, circuit.variableCount(), budget);
    }

    /** Returns the canonical form of any circuit, by way of its SDD. */
    public static CanonicalForm of(Circuit circuit, Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return of(Sdd.of(circuit, vtree, scratch).toDdnnf(scratch), vtree, budget);
        }
    }

    /**
     * Returns whether two compiled circuits have the same function, by their canonical forms on a vtree of the first.
     * That takes linear time at bounded width if the vtree structures both, and has no bound if not.
     */
    public static boolean equivalent(Dnnf a, Dnnf b, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return Equivalence.of(
                    a.nnf, b.nnf, Vtrees.covering(a.anyVtree(scratch), b.variableCount(), scratch), scratch);
        }
    }

    /**
     * Returns whether two circuits have the same function. They are compiled together, so that one vtree structures both,
     * or if that is too wide, apart.
     */
    public static boolean equivalent(Circuit a, Circuit b, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return Equivalence.compiledTogether(a, b, scratch);
        } catch (TooWideException e) {
            try (Budget scratch = budget.scope()) {
                Ddnnf first = KnowledgeCompiler.compile(a, scratch).circuit();
                return equivalent(first, KnowledgeCompiler.compile(b, scratch).circuit(), scratch);
            }
        }
    }

    /** Returns the vtree. It has the shape of the one given, with its nodes numbered in post-order. */
    public Vtree vtree() {
        return factors.vtree();
    }

    /** Returns the number of factors at a node of {@link #vtree}. */
    public int factorCount(int node) {
        return factors.stateCount(node);
    }

    /** Returns the factor width: the most factors at one node. */
    public int factorWidth() {
        return factors.width();
    }

    /** Returns the most conjunctions that the canonical d-SDNNF has at one node: at most the factor width squared. */
    public int implicantWidth() {
        return implicants.width();
    }

    /** Returns the canonical d-SDNNF, which has a gate for each factor that some model passes through. */
    public Ddnnf toDdnnf(Budget budget) {
        return new Ddnnf(implicants.toNnf(variableCount, budget), vtree());
    }

    /** Returns the canonical SDD, whose width may be exponential in the factor width. */
    public Sdd toSdd(Budget budget) {
        return new Sdd(Canonicalisation.sdd(factors, budget), variableCount);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CanonicalForm that && Factors.same(factors, that.factors);
    }

    @Override
    public int hashCode() {
        return Objects.hash(Arrays.hashCode(factors.stateCounts()), factors.accepting());
    }
}
