package org.h2prob.compiler.internal.theory.diagram;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.graph.Adjacency;

/**
 * Finds an order of a circuit's nodes in which few of those met have a wire to one still to come. The most that do is the
 * order's vertex separation, which is the width of the path decomposition that it stands for. No one heuristic suits all
 * circuits, so the best of three is taken. Each takes linear time.
 */
final class SweepOrders {
    private final Circuit circuit;
    private final Adjacency wires;
    private final Budget budget;

    private SweepOrders(Circuit circuit, Budget budget) {
        this.circuit = circuit;
        this.budget = budget;
        Adjacency.Builder graph = Adjacency.builder(circuit.size(), budget);
        IntVector nodes = depthFirst();
        for (int i = 0; i < nodes.size(); i++) {
            for (int input = 0; input < circuit.inputCount(nodes.get(i)); input++) {
                graph.edge(nodes.get(i), Circuit.node(circuit.input(nodes.get(i), input)));
            }
        }
        wires = graph.build();
    }

    /** Returns the nodes that the output reads. */
    static IntVector narrowest(Circuit circuit, Budget budget) {
        SweepOrders orders = new SweepOrders(circuit, budget);
        return Stream.of(orders.depthFirst(), orders.asMade(), orders.closingFirst())
                .min(Comparator.comparingInt(orders::width))
                .orElseThrow();
    }

    /** From the output. It suits trees. */
    private IntVector depthFirst() {
        IntVector order = new IntVector(budget);
        IntVector pending = new IntVector(budget);
        BitSet seen = new BitSet();
        pending.add(Circuit.node(circuit.output()));
        while (!pending.isEmpty()) {
            int node = pending.pop();
            if (meet(node, seen, order)) {
                for (int i = circuit.inputCount(node) - 1; i >= 0; i--) {
                    pending.add(Circuit.node(circuit.input(node, i)));
                }
            }
        }
        return order;
    }

    /** The output, and then the gates as they were made, each after its variables. It suits what a loop has built. */
    private IntVector asMade() {
        IntVector order = new IntVector(budget);
        BitSet seen = new BitSet();
        meet(Circuit.node(circuit.output()), seen, order);
        for (int node = 0; node < circuit.size(); node++) {
            if (circuit.isGate(node) && wires.degree(node) > 0) {
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    meet(Circuit.node(circuit.input(node, i)), seen, order);
                }
                meet(node, seen, order);
            }
        }
        return order;
    }

    /**
     * From the output, and always on from the node that has the fewest wires left. It suits chains in which a gate is read
     * twice, such as parity, where a depth-first walk leaves the second reader waiting at every link.
     */
    private IntVector closingFirst() {
        IntVector order = new IntVector(budget);
        BitSet seen = new BitSet();
        int[] wiresMet = budget.ints(circuit.size());
        int[] looked = budget.ints(circuit.size());
        IntArrayList front = new IntArrayList();
        int node = Circuit.node(circuit.output());
        while (front.size() < PathSweep.SLOTS) {
            meet(node, seen, order);
            front.add(node);
            for (int i = wires.start(node); i < wires.end(node); i++) {
                wiresMet[wires.neighbour(i)]++;
            }
            front.removeIf((int open) -> wiresMet[open] == wires.degree(open));
            if (front.isEmpty()) {
                return order;
            }
            int from = front.intStream()
                    .reduce((a, b) -> wires.degree(a) - wiresMet[a] < wires.degree(b) - wiresMet[b] ? a : b)
                    .orElseThrow();
            do {
                node = wires.neighbour(wires.start(from) + looked[from]++);
            } while (seen.get(node));
        }
        // It has become too wide to be of use, and a long front would make it slow.
        return depthFirst();
    }

    private boolean meet(int node, BitSet seen, IntVector order) {
        budget.tick(order.size());
        if (seen.get(node)) {
            return false;
        }
        seen.set(node);
        order.add(node);
        return true;
    }

    private int width(IntVector order) {
        try (Budget scratch = budget.scope()) {
            int[] wiresMet = scratch.ints(circuit.size());
            BitSet seen = new BitSet();
            int open = 0;
            int width = 0;
            for (int step = 0; step < order.size(); step++) {
                int node = order.get(step);
                for (int i = wires.start(node); i < wires.end(node); i++) {
                    int other = wires.neighbour(i);
                    open -= ++wiresMet[other] == wires.degree(other) && seen.get(other) ? 1 : 0;
                }
                seen.set(node);
                open += wiresMet[node] < wires.degree(node) ? 1 : 0;
                width = Math.max(width, open);
            }
            return width;
        }
    }
}
