package org.h2prob.compiler.internal.nnf;

import org.h2prob.compiler.Budget;

/**
 * The gates of a decision-DNNF. Each is a conjunction, which has one element, or a decision, whose two elements have
 * opposite literals on their left.
 */
public final class Decisions {
    private Decisions() {}

    public static int decide(NnfBuilder out, int variable, int ifTrue, int ifFalse) {
        if (ifTrue == ifFalse) {
            return ifTrue;
        }
        out.element(Nnf.literal(variable, true), ifTrue);
        out.element(Nnf.literal(variable, false), ifFalse);
        return out.gate();
    }

    /** Returns the negation of a conjunction as "not a, or a and not b", which is deterministic. */
    public static int negateConjunction(NnfBuilder out, int a, int notA, int notB) {
        out.element(notA, Nnf.TRUE);
        out.element(a, notB);
        return out.gate();
    }

    /** Returns a decision-DNNF together with a d-DNNF of its negation, which is at most twice as large. */
    public static Compiled withNegation(Nnf nnf, Budget budget) {
        NnfBuilder out = new NnfBuilder(nnf.variableCount(), budget);
        try (Budget scope = budget.scope()) {
            int[] same = scope.ints(nnf.size());
            int[] not = scope.ints(nnf.size());
            for (int node = 0; node < nnf.firstGate(); node++) {
                same[node] = node;
                not[node] = node ^ 1;
            }
            nnf.reachable().stream().filter(nnf::isGate).forEach(gate -> {
                int first = nnf.start(gate);
                int left = nnf.left(first);
                int right = nnf.right(first);
                if (nnf.end(gate) == first + 1) {
                    same[gate] = out.and(same[left], same[right]);
                    not[gate] = negateConjunction(out, same[left], not[left], not[right]);
                } else {
                    int otherwise = nnf.right(first + 1);
                    same[gate] = decide(out, Nnf.variable(left), same[right], same[otherwise]);
                    not[gate] = decide(out, Nnf.variable(left), not[right], not[otherwise]);
                }
            });
            return new Compiled(out.build(same[nnf.root()]), not[nnf.root()], null);
        }
    }

    public static Compiled compiled(Nnf nnf, boolean negate, Budget budget) {
        return negate ? withNegation(nnf, budget) : Compiled.of(nnf, null);
    }
}
