package org.h2prob.compiler.internal.nnf;

import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;

/** Copies a circuit with other literals or constants in place of its literals, in linear time. Constants are folded away. */
public final class NnfCopy {
    private NnfCopy() {}

    /** Returns the circuit with each literal replaced by its image, over a number of variables that covers the images. */
    public static Nnf of(Nnf nnf, IntUnaryOperator image, int variableCount, Budget budget) {
        NnfBuilder out = new NnfBuilder(variableCount, budget);
        try (Budget scope = budget.scope()) {
            return out.build(copy(nnf, nnf.reachable(), image, out, scope)[nnf.root()]);
        }
    }

    /**
     * Returns the existential projection of a DNNF (Capelli, section 1.3.3). The quantifier passes through a disjunction,
     * and through a conjunction whose sides share no variable, so it ends by making both literals of a variable true.
     */
    public static Nnf forget(Nnf nnf, IntPredicate isForgotten, int variableCount, Budget budget) {
        return of(nnf, literal -> isForgotten.test(Nnf.variable(literal)) ? Nnf.TRUE : literal, variableCount, budget);
    }

    /** Adds some nodes, which include all that they read, to another circuit. Returns the copy of each. */
    public static int[] copy(Nnf nnf, BitSet nodes, IntUnaryOperator image, NnfBuilder out, Budget budget) {
        int[] copies = budget.ints(nnf.size());
        copies[Nnf.TRUE] = Nnf.TRUE;
        for (int node = nodes.nextSetBit(Nnf.TRUE + 1); node >= 0; node = nodes.nextSetBit(node + 1)) {
            if (nnf.isLiteral(node)) {
                copies[node] = image.applyAsInt(node);
            } else if (hasTrueElement(nnf, node, copies)) {
                copies[node] = Nnf.TRUE;
            } else {
                for (int element = nnf.start(node); element < nnf.end(node); element++) {
                    out.element(copies[nnf.left(element)], copies[nnf.right(element)]);
                }
                copies[node] = out.gate();
            }
        }
        return copies;
    }

    private static boolean hasTrueElement(Nnf nnf, int gate, int[] copies) {
        for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
            if (copies[nnf.left(element)] == Nnf.TRUE && copies[nnf.right(element)] == Nnf.TRUE) {
                return true;
            }
        }
        return false;
    }
}
