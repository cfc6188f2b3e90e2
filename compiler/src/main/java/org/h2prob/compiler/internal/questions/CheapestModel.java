package org.h2prob.compiler.internal.questions;

import java.util.BitSet;
import java.util.function.IntToLongFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/** Finds the model of a DNNF whose true variables cost the least, in linear time (Capelli, Proposition 3.15). */
public final class CheapestModel {
    private CheapestModel() {}

    /** Takes a satisfiable circuit, and costs that are not negative and whose sum fits in a long. */
    public static BitSet of(Nnf nnf, IntToLongFunction cost, Budget budget) {
        try (Budget scope = budget.scope()) {
            long[] costs = scope.longs(nnf.size());
            int[] choices = scope.ints(nnf.size());
            for (int variable = 0; variable < nnf.variableCount(); variable++) {
                costs[Nnf.literal(variable, true)] = cost.applyAsLong(variable);
            }
            for (int gate = nnf.firstGate(); gate < nnf.size(); gate++) {
                budget.tick(gate);
                for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                    long total = costs[nnf.left(element)] + costs[nnf.right(element)];
                    if (element == nnf.start(gate) || total < costs[gate]) {
                        costs[gate] = total;
                        choices[gate] = element;
                    }
                }
            }
            // A variable that the chosen elements do not read is left false, which costs nothing.
            BitSet model = new BitSet();
            BitSet chosen = new BitSet();
            chosen.set(nnf.root());
            for (int node = nnf.root(); node > Nnf.TRUE; node = chosen.previousSetBit(node - 1)) {
                if (nnf.isGate(node)) {
                    chosen.set(nnf.left(choices[node]));
                    chosen.set(nnf.right(choices[node]));
                } else if (Nnf.isPositive(node)) {
                    model.set(Nnf.variable(node));
                }
            }
            return model;
        }
    }
}
