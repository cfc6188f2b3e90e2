package org.h2prob.compiler.internal.theory.diagram;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.DecisionDiagram;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.theory.structured.CompleteNnf;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/**
 * Turns a complete structured circuit into a complete ordered diagram, whose accepting paths are the circuit's traces
 * (Amarilli, Capelli, Monet and Senellart, section 3.2.2).
 *
 * <p>A node is a stack of the gates that are still to be satisfied. A gate on top is replaced by the two sides of one of
 * its elements, or at a leaf, tested and dropped. The side with fewer variables goes first, so a stack holds a logarithm
 * of gates, and two if the vtree is linear.
 */
public final class Linearisation {
    private static final int EMPTY = -1;

    private final CompleteNnf circuit;
    private final Vtree vtree;

    /** The vtree node of each gate. */
    private final int[] levels;

    /** Each stack as its top gate and the rest. */
    private final SequenceTable stacks;

    /** For each stack, its node of the diagram once that is made. */
    private final IntVector nodes;

    private Linearisation(CompleteNnf circuit, Budget budget) {
        this.circuit = circuit;
        vtree = circuit.vtree();
        levels = budget.ints(circuit.gateCount());
        for (int node = 0; node < vtree.size(); node++) {
            Arrays.fill(levels, circuit.firstGate(node), circuit.endGate(node), node);
        }
        stacks = new SequenceTable(budget);
        nodes = new IntVector(budget);
    }

    public static DecisionDiagram of(CompleteNnf circuit, int variableCount, Budget budget) {
        try (Budget scratch = budget.scope()) {
            int[] order = Vtrees.lightFirst(circuit.index(), scratch);
            DecisionDiagram.Builder out = Levelling.builder(variableCount, order, scratch);
            int root = circuit.isSatisfiable() ? DecisionDiagram.TRUE : DecisionDiagram.FALSE;
            if (circuit.gateCount() > 0) {
                Linearisation linearisation = new Linearisation(circuit, scratch);
                root = linearisation.addNodes(linearisation.findStacks(scratch), out);
            }
            // Only the paths that reject still skip variables.
            return out.build(root).complete(order, budget);
        }
    }

    /** Returns the stacks that occur. All ways to one are equally long, so breadth first, each precedes its successors. */
    private IntVector findStacks(Budget budget) {
        IntVector found = new IntVector(budget);
        BitSet seen = new BitSet();
        IntConsumer meet = stack -> {
            if (stack != EMPTY && !seen.get(stack)) {
                seen.set(stack);
                found.add(stack);
            }
        };
        meet.accept(push(0, EMPTY));
        for (int i = 0; i < found.size(); i++) {
            int gate = stacks.get(found.get(i), 0);
            int rest = stacks.get(found.get(i), 1);
            for (int element = circuit.start(gate); element < circuit.end(gate); element++) {
                meet.accept(vtree.isLeaf(levels[gate]) ? rest : pushSides(gate, element, rest));
            }
        }
        return found;
    }

    private int addNodes(IntVector found, DecisionDiagram.Builder out) {
        int node = DecisionDiagram.FALSE;
        while (!found.isEmpty()) {
            int stack = found.pop();
            int gate = stacks.get(stack, 0);
            int rest = stacks.get(stack, 1);
            if (vtree.isLeaf(levels[gate])) {
                int next = rest == EMPTY ? DecisionDiagram.TRUE : nodes.get(rest);
                node = out.test(
                        vtree.variable(levels[gate]),
                        circuit.allows(gate, false) ? next : DecisionDiagram.FALSE,
                        circuit.allows(gate, true) ? next : DecisionDiagram.FALSE);
            } else {
                node = nodes.get(pushSides(gate, circuit.start(gate), rest));
                for (int element = circuit.start(gate) + 1; element < circuit.end(gate); element++) {
                    node = out.choice(node, nodes.get(pushSides(gate, element, rest)));
                }
            }
            nodes.set(stack, node);
        }
        return node;
    }

    private int pushSides(int gate, int element, int rest) {
        return circuit.index().isLeftLighter(levels[gate])
                ? push(circuit.left(element), push(circuit.right(element), rest))
                : push(circuit.right(element), push(circuit.left(element), rest));
    }

    private int push(int gate, int rest) {
        int stack = stacks.intern(gate, rest);
        if (stack == nodes.size()) {
            nodes.add(DecisionDiagram.FALSE);
        }
        return stack;
    }
}
