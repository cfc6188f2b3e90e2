package org.h2prob.compiler.internal.cone;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies out the top of a cone: x ∧ (a ∨ b) becomes (x ∧ a) ∨ (x ∧ b), where nothing else reads the disjunction.
 *
 * <p>A factored lineage is the smaller, but its inner disjunctions are vertices of its graph, and can double the width
 * that the variables alone have. Equal terms merge on the way. Terms stay small, so the result is of linear size.
 */
public final class Flattening {
    private final Cone cone;
    private final Budget budget;
    private final Circuit.Builder builder;

    /** Each node's literal in the new circuit, whose variables are the cone's leaves. */
    private final int[] images;

    private final int[] factors = new int[Cone.MAX_TERM];
    private int[] terms = new int[16];
    private int termCount;
    private boolean changed;

    private Flattening(Cone cone, Budget budget) {
        this.cone = cone;
        this.budget = budget;
        builder = Circuit.builder(budget);
        images = budget.ints(cone.size);
    }

    /** Returns the flatter cone, or null if there is none. */
    public static @Nullable Cone of(Cone cone, Budget budget) {
        if (!hasInnerGate(cone)) {
            return null;
        }
        try (Budget scope = budget.scope()) {
            Flattening flattening = new Flattening(cone, scope);
            int output = flattening.run();
            if (!flattening.changed || Circuit.node(output) == 0) {
                return null;
            }
            return new ConeExtractor(flattening.builder.build(output), scope)
                    .extract(
                            output,
                            cone.binding.leaves().copy(budget),
                            leaf -> cone.literals[leaf],
                            cone.binding.negated(),
                            budget);
        }
    }

    private static boolean hasInnerGate(Cone cone) {
        for (int wire = 0; wire < cone.starts[cone.output()]; wire++) {
            if (cone.fanouts[cone.inputs[wire] >> 1] == 1 && !cone.isLeaf(cone.inputs[wire] >> 1)) {
                return true;
            }
        }
        return false;
    }

    private int run() {
        for (int node = 0; node < cone.output(); node++) {
            terms = budget.grow(terms, cone.inputCount(node));
            for (int i = 0; i < cone.inputCount(node); i++) {
                terms[i] = image(cone.inputs[cone.starts[node] + i]);
            }
            images[node] =
                    cone.isLeaf(node) ? builder.variable(node) : builder.orRange(terms, 0, cone.inputCount(node));
        }
        expandInputs(cone.output(), 0, 0);
        return builder.orRange(terms, 0, termCount);
    }

    private void expandInputs(int disjunction, int factorCount, int depth) {
        for (int wire = cone.starts[disjunction]; wire < cone.starts[disjunction + 1]; wire++) {
            expand(cone.inputs[wire], factorCount, depth);
            budget.tick(wire);
        }
    }

    /** Adds terms for the conjunction of a literal with the factors so far. */
    private void expand(int literal, int factorCount, int depth) {
        int node = literal >> 1;
        boolean canOpen = isInner(literal) && depth < 4 * Cone.MAX_TERM;
        if (canOpen && !Circuit.isNegated(literal)) {
            changed = true;
            expandInputs(node, factorCount, depth + 1);
        } else if (canOpen && factorCount + cone.inputCount(node) <= factors.length) {
            int largest = cone.starts[node];
            for (int wire = largest + 1; wire < cone.starts[node + 1]; wire++) {
                largest = breadth(cone.inputs[wire]) > breadth(cone.inputs[largest]) ? wire : largest;
            }
            int count = factorCount;
            for (int wire = cone.starts[node]; wire < cone.starts[node + 1]; wire++) {
                if (wire != largest) {
                    factors[count++] = image(Circuit.not(cone.inputs[wire]));
                }
            }
            expand(Circuit.not(cone.inputs[largest]), count, depth + 1);
        } else {
            factors[factorCount] = image(literal);
            terms = budget.grow(terms, termCount + 1L);
            terms[termCount++] = builder.andRange(factors, 0, factorCount + 1);
        }
    }

    private boolean isInner(int literal) {
        return cone.fanouts[literal >> 1] == 1 && !cone.isLeaf(literal >> 1);
    }

    private int breadth(int literal) {
        return isInner(literal) ? cone.inputCount(literal >> 1) : 0;
    }

    private int image(int literal) {
        return images[literal >> 1] ^ (literal & 1);
    }
}
