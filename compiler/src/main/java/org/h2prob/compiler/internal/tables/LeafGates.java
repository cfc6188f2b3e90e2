package org.h2prob.compiler.internal.tables;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.cone.Leaves;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/** The smooth gates and the vtree of each of some {@link Leaves}. */
final class LeafGates {
    private final NnfBuilder nnf;
    private final Vtree.Builder vtree;
    private final int variableCount;

    /** For each formula: the gates where it is true and false, and its vtree. */
    private final int[] formulas;

    /** Makes gates only for the formulas that the given literals use. */
    LeafGates(Leaves leaves, IntStream literals, NnfBuilder nnf, Vtree.Builder vtree, Budget budget) {
        this.nnf = nnf;
        this.vtree = vtree;
        variableCount = leaves.variableCount();
        formulas = budget.ints(3L * leaves.formulaCount());
        BitSet used = new BitSet();
        literals.forEach(literal -> mark(used, literal));
        for (int formula = used.length() - 1; formula >= 0; formula = used.previousSetBit(formula - 1)) {
            mark(used, leaves.operand(formula, 0));
            mark(used, leaves.operand(formula, 1));
        }
        used.stream().forEach(formula -> make(formula, leaves.operand(formula, 0), leaves.operand(formula, 1)));
    }

    private void mark(BitSet used, int literal) {
        if (literal >= 2 * variableCount) {
            used.set((literal >> 1) - variableCount);
        }
    }

    private void make(int formula, int a, int b) {
        int anyB = either(b);
        nnf.element(gate(a), anyB);
        nnf.element(gate(a ^ 1), gate(b));
        int holds = nnf.gate();
        int fails = nnf.and(gate(a ^ 1), gate(b ^ 1));
        formulas[3 * formula] = holds;
        formulas[3 * formula + 1] = fails;
        formulas[3 * formula + 2] = vtree.join(vtree(a), vtree(b));
    }

    int gate(int literal) {
        int leaf = literal >> 1;
        return leaf < variableCount
                ? Nnf.literal(leaf, (literal & 1) == 0)
                : formulas[3 * (leaf - variableCount) + (literal & 1)];
    }

    /** Returns a gate that is always true and reads the leaf's variables. */
    private int either(int literal) {
        return nnf.or(gate(literal), gate(literal ^ 1));
    }

    /** Returns the leaf's vtree. To be called once for each leaf. */
    int vtree(int literal) {
        int leaf = literal >> 1;
        return leaf < variableCount ? vtree.leaf(leaf) : formulas[3 * (leaf - variableCount) + 2];
    }
}
