package org.h2prob.compiler.internal.theory.diagram;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.DecisionDiagram;
import org.h2prob.compiler.Graph;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.nnf.NnfCircuits;

/**
 * Compiles a circuit of pathwidth k to a complete unambiguous OBDD of width at most 3^(k+1), in linear time (Amarilli,
 * Capelli, Monet and Senellart, Result 1).
 *
 * <p>The sweep meets each node of the circuit once, and tests it if it is a variable, or else guesses its value. A value
 * that one input decides, true for an OR and false for an AND, is <em>suspicious</em> until such an input is met. A path
 * fails if a wire contradicts a guess, or a gate is still suspicious after its last wire. So only right guesses survive,
 * and an assignment has one accepting path at most. The treewidth compiler would not do here: it takes several variables
 * in a step, so its vtree is not linear.
 */
public final class PathSweep {
    /** The most nodes that can be open at once. */
    static final int SLOTS = Integer.SIZE;

    private static final int FAILED = -1;

    private final Circuit circuit;
    private final IntVector order;

    /** For each node, how many of its wires are still to be met. */
    private final int[] openWires;

    /** The node in each slot. A slot is a bit of the masks below, and is taken from a node's first wire to its last. */
    private final int[] slots = new int[SLOTS];

    private int taken;

    /** The wires of the current step, by the slots of their gate and their input. */
    private final PairVector wires;

    /** The states before and after the current step, as masks of the true nodes and of the suspicious ones. */
    private SequenceTable before;

    private SequenceTable after;

    /** For each state of each step, the states after it if the node is false and if it is true. */
    private final IntVector moves;

    private final IntVector firstStates;

    private PathSweep(Circuit circuit, IntVector order, Budget budget) {
        this.circuit = circuit;
        this.order = order;
        openWires = budget.ints(circuit.size());
        wires = new PairVector(budget);
        before = new SequenceTable(budget);
        after = new SequenceTable(budget);
        moves = new IntVector(budget);
        firstStates = new IntVector(budget);
    }

    /** Sweeps the nodes as they first occur in a path decomposition of the graph of the circuit's wires. */
    public static DecisionDiagram compile(Circuit circuit, TreeDecomposition path, Budget budget) {
        try (Budget scratch = budget.scope()) {
            BitSet reached = NnfCircuits.reachable(circuit);
            Graph.Builder graph = Graph.builder(circuit.size(), scratch);
            BitSet left = new BitSet();
            reached.stream().map(Circuit::node).forEach(left::set);
            left.stream().forEach(node -> {
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    graph.edge(node, Circuit.node(circuit.input(node, i)));
                }
            });
            path.check(graph.build());
            IntVector order = new IntVector(scratch);
            for (int bag = 0; bag < path.bagCount(); bag++) {
                if (bag + 1 < path.bagCount() && path.parent(bag) != bag + 1) {
                    throw new IllegalArgumentException(
                            "The decomposition is not a path: bag " + (bag + 1) + " is not the parent of bag " + bag);
                }
                for (int i = 0; i < path.bagSize(bag); i++) {
                    if (left.get(path.vertex(bag, i))) {
                        left.clear(path.vertex(bag, i));
                        order.add(path.vertex(bag, i));
                    }
                }
            }
            return new PathSweep(circuit, order, scratch).run(budget, scratch);
        }
    }

    /** Sweeps the nodes in the narrowest order that {@link SweepOrders} finds. */
    public static DecisionDiagram compile(Circuit circuit, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return new PathSweep(circuit, SweepOrders.narrowest(circuit, scratch), scratch).run(budget, scratch);
        }
    }

    private DecisionDiagram run(Budget budget, Budget scratch) {
        int[] variables = IntStream.range(0, order.size())
                .map(order::get)
                .filter(node -> circuit.kind(node) == Circuit.Kind.VARIABLE)
                .map(circuit::variable)
                .toArray();
        DecisionDiagram.Builder out = DecisionDiagram.builder(circuit.variableCount(), scratch);
        if (variables.length == 0) {
            return out.build(circuit.output(), variables);
        }
        for (int step = 0; step < order.size(); step++) {
            int node = order.get(step);
            openWires[node] += circuit.inputCount(node);
            for (int i = 0; i < circuit.inputCount(node); i++) {
                openWires[Circuit.node(circuit.input(node, i))]++;
            }
        }
        before.intern(0, 0);
        for (int step = 0; step < order.size(); step++) {
            firstStates.add(moves.size() / 2);
            meet(order.get(step));
        }
        firstStates.add(moves.size() / 2);
        return out.build(addNodes(out, scratch)).complete(variables, budget);
    }

    private void meet(int node) {
        int slot = Integer.numberOfTrailingZeros(~taken);
        if (slot == slots.length) {
            throw new LimitExceededException("The path decomposition has a width of " + slots.length + " or more");
        }
        slots[slot] = node;
        wires.clear();
        int closed = 0;
        for (int rest = taken; rest != 0; rest &= rest - 1) {
            int other = Integer.numberOfTrailingZeros(rest);
            int gate = slots[other] > node ? other : slot;
            int input = slots[other] > node ? slot : other;
            int literal = inputLiteral(slots[gate], slots[input]);
            if (literal != FAILED) {
                wires.add(gate, 2 * input + (literal & 1));
                openWires[node]--;
                closed |= --openWires[slots[other]] == 0 ? 1 << other : 0;
            }
        }
        closed |= openWires[node] == 0 ? 1 << slot : 0;
        taken = (taken | 1 << slot) & ~closed;
        after.clear();
        for (int state = 0; state < before.size(); state++) {
            moves.add(move(state, slot, 0, closed));
            moves.add(move(state, slot, 1, closed));
        }
        SequenceTable spare = before;
        before = after;
        after = spare;
    }

    private int move(int state, int slot, int value, int closed) {
        int node = slots[slot];
        if (node == Circuit.node(circuit.output()) && value == (circuit.output() & 1)) {
            return FAILED;
        }
        int values = before.get(state, 0) | value << slot;
        int suspicious = before.get(state, 1) | (circuit.isGate(node) && value == strongValue(node) ? 1 << slot : 0);
        for (int wire = 0; wire < wires.size(); wire++) {
            int gate = wires.first(wire);
            int strong = strongValue(slots[gate]);
            if (((values >> (wires.second(wire) >> 1) ^ wires.second(wire)) & 1) == strong) {
                if ((values >> gate & 1) != strong) {
                    return FAILED;
                }
                suspicious &= ~(1 << gate);
            }
        }
        return (suspicious & closed) != 0 ? FAILED : after.intern(values & ~closed, suspicious);
    }

    private int strongValue(int gate) {
        return circuit.kind(gate) == Circuit.Kind.OR ? 1 : 0;
    }

    /** Returns the literal by which a gate reads a node, or {@link #FAILED}. */
    private int inputLiteral(int gate, int node) {
        for (int low = 0, high = circuit.inputCount(gate); low < high; ) {
            int middle = (low + high) >>> 1;
            int literal = circuit.input(gate, middle);
            if (Circuit.node(literal) == node) {
                return literal;
            }
            low = Circuit.node(literal) < node ? middle + 1 : low;
            high = Circuit.node(literal) < node ? high : middle;
        }
        return FAILED;
    }

    /** Makes the diagram from the last step back, without the states from which every path fails. */
    private int addNodes(DecisionDiagram.Builder out, Budget budget) {
        int[] nodes = budget.ints(moves.size() / 2 + 1L);
        nodes[nodes.length - 1] = DecisionDiagram.TRUE;
        for (int step = order.size() - 1; step >= 0; step--) {
            int node = order.get(step);
            int next = firstStates.get(step + 1);
            for (int state = firstStates.get(step); state < next; state++) {
                int low = moves.get(2 * state) == FAILED ? 0 : nodes[next + moves.get(2 * state)];
                int high = moves.get(2 * state + 1) == FAILED ? 0 : nodes[next + moves.get(2 * state + 1)];
                if (circuit.isGate(node)) {
                    nodes[state] = Math.min(low, high) == 0 ? Math.max(low, high) : out.choice(low, high);
                } else if (Math.max(low, high) != DecisionDiagram.FALSE) {
                    nodes[state] = out.test(circuit.variable(node), low, high);
                }
            }
        }
        return nodes[0];
    }
}
