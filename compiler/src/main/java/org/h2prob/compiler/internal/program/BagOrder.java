package org.h2prob.compiler.internal.program;

import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.graph.BagTree;

/** Takes the wires bag by bag along a tree decomposition. */
public final class BagOrder {
    private final Cone cone;
    private final int[] support = new int[Cone.MAX_TERM + 2];

    /** The wires of each bag are a linked list, of wires plus one. */
    private final int[] firsts;

    private final int[] nexts;
    private final int[] gates;

    private BagOrder(Cone cone, int bagCount, Budget budget) {
        this.cone = cone;
        firsts = budget.ints(bagCount + 1L);
        nexts = budget.ints(cone.wireCount());
        gates = budget.ints(cone.wireCount());
    }

    /**
     * Cuts a cone along a decomposition. A wire goes to the lowest of the top bags of the nodes that it needs.
     *
     * @param topBag gives the last bag that has a node
     */
    public static BagProgram slice(
            Cone cone, BagTree tree, IntUnaryOperator topBag, TransitionCache cache, Budget budget) {
        try (Budget scope = budget.scope()) {
            BagOrder order = new BagOrder(cone, tree.size(), scope);
            order.place(topBag, tree.size(), scope);
            BagConstruction construction = new BagConstruction(cone, true, cache, budget);
            tree.walk(new BagTree.Visitor() {
                @Override
                public void open() {
                    construction.open();
                }

                @Override
                public void join() {
                    construction.join();
                }

                @Override
                public void visit(int bag) {
                    order.emit(bag, construction);
                }
            });
            order.emit(tree.size(), construction);
            return construction.finish();
        }
    }

    private void place(IntUnaryOperator topBag, int last, Budget budget) {
        for (int gate = cone.output(); gate >= 0; gate--) {
            for (int wire = cone.starts[gate + 1] - 1; !cone.isTerm(gate) && wire >= cone.starts[gate]; wire--) {
                int bag = gate == cone.output() ? last : topBag.applyAsInt(gate);
                for (int i = cone.support(cone.inputs[wire] >> 1, support, 0) - 1; i >= 0; i--) {
                    bag = Math.min(bag, topBag.applyAsInt(support[i]));
                }
                gates[wire] = gate;
                nexts[wire] = firsts[bag];
                firsts[bag] = wire + 1;
            }
            budget.tick(gate);
        }
    }

    private void emit(int bag, BagConstruction construction) {
        for (int wire = firsts[bag] - 1; wire >= 0; wire = nexts[wire] - 1) {
            construction.wire(gates[wire], wire);
        }
        construction.cut();
    }
}
