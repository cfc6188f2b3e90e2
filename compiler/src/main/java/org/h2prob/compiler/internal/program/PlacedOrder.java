package org.h2prob.compiler.internal.program;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.circuit.Placement;
import org.h2prob.compiler.internal.cone.Cone;

/**
 * Takes the gates along the decomposition that their route has handed on.
 *
 * <p>A gate that the route did not place goes with the last gate that it reads or, if it reads none, with its first
 * reader. A gate that is read before its bag, as on a pass back down the tree, is guessed.
 */
public final class PlacedOrder {
    private final Cone cone;
    private final Placement placement;
    private final int[] bags;

    /** The gates that take each input in the input's bag, since they gather from the whole tree. */
    private final BitSet eager = new BitSet();

    private PlacedOrder(Cone cone, Placement placement, Budget budget) {
        this.cone = cone;
        this.placement = placement;
        bags = budget.ints(cone.size);
        placeUpwards();
        placeDownwards();
    }

    public static BagProgram slice(Cone cone, Placement placement, TransitionCache cache, Budget budget) {
        try (Budget scope = budget.scope()) {
            PlacedOrder order = new PlacedOrder(cone, placement, scope);
            Cone prompt = cone.withoutDistantTerms(order.distantGates(), scope);
            BagConstruction construction = new BagConstruction(prompt, false, cache, budget);
            return order.emit(prompt, placement.correlated() ? construction.forCorrelatedGates() : construction, scope);
        }
    }

    private void placeUpwards() {
        for (int node = 0; node < cone.size; node++) {
            boolean isOutput = node == cone.output();
            bags[node] = cone.isLeaf(node) || isOutput ? Placement.NOWHERE : placement.bagOf(cone.origins[node]);
            if (bags[node] == Placement.NOWHERE) {
                eager.set(node, isOutput || cone.inputCount(node) > DataflowOrder.FEW_INPUTS);
                for (int wire = cone.starts[node]; wire < cone.starts[node + 1]; wire++) {
                    bags[node] = Math.max(bags[node], bags[cone.inputs[wire] >> 1]);
                }
            }
        }
        bags[cone.output()] = placement.bagCount() - 1;
    }

    private void placeDownwards() {
        BitSet unplaced = new BitSet();
        for (int node = 0; node < cone.size; node++) {
            unplaced.set(node, bags[node] == Placement.NOWHERE);
            bags[node] = unplaced.get(node) ? placement.bagCount() - 1 : bags[node];
        }
        for (int gate = cone.output(); gate >= 0; gate--) {
            for (int wire = cone.starts[gate]; wire < cone.starts[gate + 1]; wire++) {
                int input = cone.inputs[wire] >> 1;
                bags[input] = unplaced.get(input) ? Math.min(bags[input], bags[gate]) : bags[input];
            }
        }
    }

    private int bagOfWire(int gate, int wire) {
        return eager.get(gate) ? bags[cone.inputs[wire] >> 1] : bags[gate];
    }

    /** Returns the gates that are read in another bag than their own. */
    private BitSet distantGates() {
        BitSet distant = new BitSet();
        for (int gate = 0; gate < cone.size; gate++) {
            for (int wire = cone.starts[gate]; wire < cone.starts[gate + 1]; wire++) {
                if (bagOfWire(gate, wire) != bags[cone.inputs[wire] >> 1]) {
                    distant.set(cone.inputs[wire] >> 1);
                }
            }
        }
        return distant;
    }

    private BagProgram emit(Cone prompt, BagConstruction construction, Budget budget) {
        int[] gates = budget.ints(cone.wireCount());
        int[] bagOfWire = budget.ints(cone.wireCount());
        for (int gate = 0; gate < cone.size; gate++) {
            for (int wire = cone.starts[gate]; wire < cone.starts[gate + 1]; wire++) {
                gates[wire] = gate;
                bagOfWire[wire] = prompt.isTerm(gate) ? placement.bagCount() : bagOfWire(gate, wire);
            }
        }
        Buckets wires = Buckets.of(bagOfWire, bagOfWire.length, placement.bagCount() + 1, budget);
        for (int move = 0, bag = 0; move < placement.moveCount(); move++) {
            if (placement.moves()[move] == Placement.OPEN) {
                construction.open();
            } else if (placement.moves()[move] == Placement.JOIN) {
                construction.join();
            } else {
                for (int i = wires.start(bag); i < wires.end(bag); i++) {
                    construction.wire(gates[wires.rows()[i]], wires.rows()[i]);
                }
                bag++;
            }
            budget.tick(move);
        }
        return construction.finish();
    }
}
