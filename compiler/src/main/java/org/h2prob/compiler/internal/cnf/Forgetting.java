package org.h2prob.compiler.internal.cnf;

import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * Existential projection of a DNNF (Capelli, section 1.3.3). The quantifier passes through a disjunction, and through a
 * conjunction whose sides share no variable, so it ends by making the literals true.
 */
public final class Forgetting {
    private Forgetting() {}

    /** Returns the projection as a circuit over the given number of variables, which must cover those it keeps. */
    public static Nnf forget(Nnf nnf, IntPredicate isForgotten, int variableCount, Budget budget) {
        NnfBuilder out = new NnfBuilder(variableCount, budget);
        try (Budget scope = budget.scope()) {
            int[] images = scope.ints(nnf.size());
            nnf.reachable().stream().forEach(node -> {
                if (!nnf.isGate(node)) {
                    images[node] = nnf.isLiteral(node) && isForgotten.test(Nnf.variable(node)) ? Nnf.TRUE : node;
                } else if (hasTrueElement(nnf, node, images)) {
                    images[node] = Nnf.TRUE;
                } else {
                    for (int element = nnf.start(node); element < nnf.end(node); element++) {
                        out.element(images[nnf.left(element)], images[nnf.right(element)]);
                    }
                    images[node] = out.gate();
                }
            });
            return out.build(images[nnf.root()]);
        }
    }

    private static boolean hasTrueElement(Nnf nnf, int gate, int[] images) {
        for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
            if (images[nnf.left(element)] == Nnf.TRUE && images[nnf.right(element)] == Nnf.TRUE) {
                return true;
            }
        }
        return false;
    }
}
