package org.h2prob.compiler.internal.theory.classes;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.CircuitClass;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.h2prob.compiler.internal.theory.structured.Structure;
import org.jspecify.annotations.Nullable;

/**
 * Decides the properties of the gates that a circuit's root reads, each when it is first asked for. All answers are
 * exact but {@link #determinism}, which may be unknown for a circuit that no vtree structures. Not thread-safe.
 */
public final class Classifier {
    /** The most word operations to spend on trying every assignment. */
    private static final long MAX_EXHAUSTIVE_WORK = 1L << 27;

    /** {@link NnfChecker} keeps a set for each node outside any budget, so it gets small circuits only. */
    private static final int MAX_EXHAUSTIVE_NODES = 1 << 13;

    private final Nnf nnf;
    private final int[] gates;
    private final int[] variables;
    private final Budget budget;
    private final DiagramShape shape;
    private final VariableSlices slices;
    private @Nullable Structure structure;
    private boolean searched;
    private @Nullable Boolean decomposable;

    /** A gate with a conjunction whose two sides read this variable. */
    public record SharedVariable(int gate, int variable) {}

    /** Takes a vtree that may structure the circuit, which saves the search for one. */
    public Classifier(Nnf nnf, @Nullable Vtree hint, Budget budget) {
        this.nnf = nnf;
        this.budget = budget;
        budget.reserve((long) Integer.BYTES * nnf.size());
        BitSet reached = nnf.reachable();
        gates = reached.stream().filter(nnf::isGate).toArray();
        variables = reached.stream()
                .filter(node -> nnf.isLiteral(node) && (Nnf.isPositive(node) || !reached.get(node ^ 1)))
                .map(Nnf::variable)
                .toArray();
        shape = new DiagramShape(nnf, gates, variables);
        slices = new VariableSlices(nnf, gates, variables, budget);
        structure = hint == null ? null : Structure.of(nnf, hint, budget);
        if (structure == null) {
            structure = Structure.of(nnf, likelyVtree(), budget);
        }
    }

    /** Returns a vtree of the variables that are read. It structures any smooth or ordered circuit that has one. */
    public Vtree likelyVtree() {
        int[] order = shape.onlyTests() ? shape.order(false, budget) : null;
        if (order != null) {
            return Vtree.rightLinear(order, budget);
        }
        try (Budget scratch = budget.scope()) {
            return new VtreeInference(nnf, gates, variables, scratch).guess(budget);
        }
    }

    /** Returns a vtree that structures the circuit if one has been found, and does not search. */
    public @Nullable Vtree knownVtree() {
        return structure == null ? null : structure.index().vtree();
    }

    /** Returns the circuit in a vtree that structures it, or null if there is none. */
    public @Nullable Structure structure() {
        if (structure == null && !searched) {
            searched = true;
            try (Budget scratch = budget.scope()) {
                Vtree vtree = new VtreeInference(nnf, gates, variables, scratch).exact(budget);
                structure = vtree == null ? null : Structure.of(nnf, vtree, budget);
            }
        }
        return structure;
    }

    /** Returns what keeps the circuit from being decomposable, or null if it is. */
    public @Nullable SharedVariable sharedVariable() {
        return structure == null ? slices.sharedVariable() : null;
    }

    public boolean isDecomposable() {
        if (decomposable == null) {
            decomposable = sharedVariable() == null;
        }
        return decomposable;
    }

    /** Returns whether every disjunction is a decision on a variable. */
    public boolean hasOnlyDecisions() {
        try (Budget scratch = budget.scope()) {
            DecisionGates decisions = new DecisionGates(nnf, scratch);
            return Arrays.stream(gates)
                    .allMatch(gate ->
                            DecisionGates.isConjunction(nnf, gate) || decisions.variable(gate) != DecisionGates.NONE);
        }
    }

    /** Returns whether the circuit is a decision diagram, in which a variable may be tested twice. */
    public boolean isDiagram(boolean withoutChoice) {
        return shape.onlyTests() && (!withoutChoice || shape.hasNoChoice());
    }

    /** Returns whether the circuit is a decision diagram whose tests follow one order. */
    public boolean isOrderedDiagram(boolean withoutChoice) {
        return isDiagram(withoutChoice) && shape.order(withoutChoice, budget) != null;
    }

    /** Returns whether no assignment satisfies two elements of a gate. */
    public CircuitClass.Membership determinism() {
        if (hasOnlyDecisions() || (structure == null && slices.implyOppositeLiterals())) {
            return CircuitClass.Membership.YES;
        }
        Structure found = structure();
        if (found != null) {
            return membership(StructuredDeterminism.holds(found, budget));
        }
        if (variables.length <= NnfChecker.MAX_EXACT_VARIABLES
                && nnf.size() <= MAX_EXHAUSTIVE_NODES
                && ((long) nnf.elementCount() << variables.length) / Long.SIZE <= MAX_EXHAUSTIVE_WORK) {
            return membership(new NnfChecker(nnf).isDeterministic());
        }
        return CircuitClass.Membership.UNKNOWN;
    }

    private static CircuitClass.Membership membership(boolean isMember) {
        return isMember ? CircuitClass.Membership.YES : CircuitClass.Membership.NO;
    }
}
