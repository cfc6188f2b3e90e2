package org.h2prob.compiler.internal.theory.sdd;

import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.compiler.internal.theory.structured.Automaton;
import org.h2prob.compiler.internal.theory.structured.Factors;
import org.h2prob.compiler.internal.theory.structured.Restriction;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/** Decides whether two circuits have the same function, by comparing their canonical forms. */
public final class Equivalence {
    private Equivalence() {}

    /** Compares the factors where those are cheap to find, and otherwise the SDDs. */
    public static boolean of(Nnf a, Nnf b, Vtree vtree, Budget budget) {
        Vtree normalised = Vtrees.normalised(vtree, budget);
        Automaton ours = Canonicalisation.cheapFactors(a, normalised, budget);
        Automaton theirs = ours == null ? null : Canonicalisation.cheapFactors(b, normalised, budget);
        if (ours != null && theirs != null) {
            return Factors.same(ours, theirs);
        }
        return Canonicalisation.sdd(a, vtree, budget).isSame(Canonicalisation.sdd(b, vtree, budget));
    }

    /** Compiles the choice between the circuits by a new variable. Fixing that gives each back, on the same vtree. */
    public static boolean compiledTogether(Circuit a, Circuit b, Budget budget) {
        Circuit.Builder both = Circuit.builder(budget);
        int first = new CircuitCopy(a, both, both::variable, budget).inOrder(a.output())[0];
        int second = new CircuitCopy(b, both, both::variable, budget).inOrder(b.output())[0];
        if (first == second) {
            return true;
        }
        int selector = Math.max(a.variableCount(), b.variableCount());
        int isFirst = both.variable(selector);
        Compiled choice = Recording.byTreewidth(
                both.build(both.or(both.and(isFirst, first), both.and(Circuit.not(isFirst), second))),
                Limits.STANDARD,
                budget);
        return of(
                fixed(choice.nnf(), Cnf.positive(selector), budget),
                fixed(choice.nnf(), Cnf.negative(selector), budget),
                Objects.requireNonNull(choice.vtree()),
                budget);
    }

    private static Nnf fixed(Nnf nnf, int literal, Budget budget) {
        return Restriction.of(nnf, Restriction.literals(new int[] {literal}, nnf.variableCount()), budget);
    }
}
