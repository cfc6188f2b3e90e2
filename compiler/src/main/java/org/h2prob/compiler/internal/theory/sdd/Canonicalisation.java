package org.h2prob.compiler.internal.theory.sdd;

import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfCircuits;
import org.h2prob.compiler.internal.theory.structured.Automaton;
import org.h2prob.compiler.internal.theory.structured.CompleteNnf;
import org.h2prob.compiler.internal.theory.structured.Completion;
import org.h2prob.compiler.internal.theory.structured.Factors;
import org.h2prob.compiler.internal.theory.structured.Quantification;
import org.h2prob.compiler.internal.theory.structured.Structure;
import org.h2prob.compiler.internal.theory.structured.SubsetConstruction;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;
import org.h2prob.compiler.internal.theory.structured.Vtrees;
import org.jspecify.annotations.Nullable;

/**
 * Takes a circuit to the canonical forms of a vtree. If the vtree structures the circuit, the way leads through its
 * factors, in linear time at bounded width. If not, the circuit is first rebuilt as an SDD.
 */
public final class Canonicalisation {

    private Canonicalisation() {}

    /** Returns the canonical SDD. Its vtree has the shape of the given one, and is numbered in post-order. */
    public static CanonicalSdd sdd(Nnf nnf, Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Automaton factors = cheapFactors(nnf, Vtrees.normalised(vtree, budget), scratch);
            return factors == null ? sdd(NnfCircuits.toCircuit(nnf, scratch), vtree, budget) : sdd(factors, budget);
        }
    }

    /** As {@link #sdd(Nnf, Vtree, Budget)}. */
    public static CanonicalSdd sdd(Circuit circuit, Vtree vtree, Budget budget) {
        return Objects.requireNonNull(sddWithin(Long.MAX_VALUE, circuit, vtree, budget));
    }

    /** As {@link #sdd(Circuit, Vtree, Budget)}, or null if apply needs more than so many conjunctions. */
    public static @Nullable CanonicalSdd sddWithin(long maxSteps, Circuit circuit, Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            SddStore store = new SddStore(new VtreeIndex(Vtrees.normalised(vtree, budget), budget), scratch);
            int root = SddApply.build(circuit, store, maxSteps, scratch);
            return root == SddApply.PENDING ? null : new CanonicalSdd(store, root, budget);
        }
    }

    /**
     * Returns the factors of a circuit, or null if the vtree does not structure it or they are too many. An SDD can be
     * exponentially smaller than the table of factors, as for a multiplexer whose address comes first.
     */
    public static @Nullable Automaton cheapFactors(Nnf nnf, Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Structure structure = Structure.of(nnf, vtree, scratch);
            if (structure == null) {
                return null;
            }
            CompleteNnf complete = Completion.of(structure, scratch);
            long limit = Tuning.FACTOR_GROWTH * (complete.elements().size() + vtree.size());
            Automaton automaton = SubsetConstruction.atMost(limit, complete, variable -> false, scratch);
            return automaton == null ? null : Factors.of(automaton, budget);
        }
    }

    /** Returns the canonical SDD of a function from its factors on a normalised vtree. */
    public static CanonicalSdd sdd(Automaton factors, Budget budget) {
        try (Budget scratch = budget.scope()) {
            SddStore store = new SddStore(new VtreeIndex(factors.vtree(), budget), scratch);
            return new CanonicalSdd(store, FactorSdd.build(factors, store, scratch), budget);
        }
    }

    /** Returns a complete circuit for the same function on any vtree that has its variables. */
    public static CompleteNnf complete(Nnf nnf, Vtree vtree, Budget budget) {
        Structure structure = Structure.of(nnf, vtree, budget);
        if (structure == null) {
            Nnf rebuilt = sdd(NnfCircuits.toCircuit(nnf, budget), vtree, budget).toNnf(nnf.variableCount(), budget);
            structure = Objects.requireNonNull(Structure.of(rebuilt, vtree, budget));
        }
        return Completion.of(structure, budget);
    }

    /** Returns the factors of a circuit. Their vtree has the shape of the given one, and is numbered in post-order. */
    public static Automaton factors(Nnf nnf, Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            CompleteNnf complete = complete(nnf, Vtrees.normalised(vtree, budget), scratch);
            return Quantification.exists(complete, variable -> false, budget);
        }
    }
}
