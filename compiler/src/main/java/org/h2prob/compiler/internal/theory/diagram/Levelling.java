package org.h2prob.compiler.internal.theory.diagram;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.DecisionDiagram;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;

/** Completes and conditions decision diagrams (Amarilli, Capelli, Monet and Senellart, section 3.4). */
public final class Levelling {
    private static final int FIRST_NODE = DecisionDiagram.TRUE + 1;

    private Levelling() {}

    /**
     * Returns for each node the first place in the order that it or a node below it tests, or the length of the order.
     *
     * @throws IllegalArgumentException if the tests do not follow the order
     */
    public static int[] levels(DecisionDiagram diagram, int[] order, Budget budget) {
        VtreeIndex places = new VtreeIndex(Vtree.rightLinear(order, budget), budget);
        int[] levels = budget.ints(diagram.size());
        Arrays.fill(levels, order.length);
        BitSet reached = reachable(diagram, node -> true, node -> true);
        for (int node = reached.nextSetBit(FIRST_NODE); node >= 0; node = reached.nextSetBit(node + 1)) {
            levels[node] = Math.min(levels[diagram.low(node)], levels[diagram.high(node)]);
            if (diagram.isTest(node)) {
                int level = places.first(places.requireLeaf(diagram.variable(node)));
                if (level >= levels[node]) {
                    throw new IllegalArgumentException("The diagram does not follow the order: it tests variable "
                            + order[levels[node]] + " after variable " + diagram.variable(node));
                }
                levels[node] = level;
            }
        }
        return levels;
    }

    /** Puts above each node one chain of idle tests, which every edge that skipped variables enters where it must. */
    public static DecisionDiagram complete(DecisionDiagram diagram, int[] order, Budget budget) {
        try (Budget scratch = budget.scope()) {
            int[] levels = levels(diagram, order, scratch);
            int[] highest = scratch.ints(diagram.size());
            System.arraycopy(levels, 0, highest, 0, levels.length);
            highest[diagram.root()] = 0;
            BitSet reached = reachable(diagram, node -> true, node -> true);
            for (int node = reached.nextSetBit(FIRST_NODE); node >= 0; node = reached.nextSetBit(node + 1)) {
                int below = levels[node] + (diagram.isTest(node) ? 1 : 0);
                highest[diagram.low(node)] = Math.min(highest[diagram.low(node)], below);
                highest[diagram.high(node)] = Math.min(highest[diagram.high(node)], below);
            }
            DecisionDiagram.Builder out = builder(diagram.variableCount(), order, budget);
            IntVector chains = new IntVector(scratch);
            // The copy of a node that starts at a level is in the chains at its offset less that level.
            int[] offsets = scratch.ints(diagram.size());
            for (int node = reached.nextSetBit(0); node >= 0; node = reached.nextSetBit(node + 1)) {
                int copy = node;
                if (node >= FIRST_NODE) {
                    int below = levels[node] + (diagram.isTest(node) ? 1 : 0);
                    int low = chains.get(offsets[diagram.low(node)] - below);
                    int high = chains.get(offsets[diagram.high(node)] - below);
                    copy = diagram.isTest(node) ? out.test(diagram.variable(node), low, high) : out.choice(low, high);
                }
                offsets[node] = chains.size() + levels[node];
                chains.add(copy);
                for (int level = levels[node] - 1; level >= highest[node]; level--) {
                    copy = out.test(order[level], copy, copy);
                    chains.add(copy);
                }
            }
            return out.build(chains.get(offsets[diagram.root()]), order);
        }
    }

    /** Takes the literals that are true, as nodes of an {@link Nnf}. */
    public static DecisionDiagram condition(DecisionDiagram diagram, BitSet literals, Budget budget) {
        IntPredicate goesLow =
                node -> !diagram.isTest(node) || !literals.get(Nnf.literal(diagram.variable(node), true));
        IntPredicate goesHigh =
                node -> !diagram.isTest(node) || !literals.get(Nnf.literal(diagram.variable(node), false));
        try (Budget scratch = budget.scope()) {
            DecisionDiagram.Builder out = DecisionDiagram.builder(diagram.variableCount(), budget);
            int[] copies = scratch.ints(diagram.size());
            copies[DecisionDiagram.TRUE] = DecisionDiagram.TRUE;
            BitSet reached = reachable(diagram, goesLow, goesHigh);
            for (int node = reached.nextSetBit(FIRST_NODE); node >= 0; node = reached.nextSetBit(node + 1)) {
                int low = copies[diagram.low(node)];
                int high = copies[diagram.high(node)];
                if (goesLow.test(node) != goesHigh.test(node)) {
                    copies[node] = goesLow.test(node) ? low : high;
                } else {
                    copies[node] =
                            diagram.isTest(node) ? out.test(diagram.variable(node), low, high) : out.choice(low, high);
                }
            }
            int root = copies[diagram.root()];
            IntPredicate remains = v -> !literals.get(Nnf.literal(v, true)) && !literals.get(Nnf.literal(v, false));
            return diagram.order()
                    .map(order ->
                            out.build(root, Arrays.stream(order).filter(remains).toArray()))
                    .orElseGet(() -> out.build(root));
        }
    }

    /** Returns a builder over some variables and any more that an order has. */
    static DecisionDiagram.Builder builder(int variableCount, int[] order, Budget budget) {
        return DecisionDiagram.builder(
                Math.max(variableCount, Arrays.stream(order).max().orElse(-1) + 1), budget);
    }

    private static BitSet reachable(DecisionDiagram diagram, IntPredicate goesLow, IntPredicate goesHigh) {
        BitSet reached = new BitSet();
        reached.set(diagram.root());
        for (int node = diagram.root(); node >= FIRST_NODE; node = reached.previousSetBit(node - 1)) {
            if (goesLow.test(node)) {
                reached.set(diagram.low(node));
            }
            if (goesHigh.test(node)) {
                reached.set(diagram.high(node));
            }
        }
        return reached;
    }
}
