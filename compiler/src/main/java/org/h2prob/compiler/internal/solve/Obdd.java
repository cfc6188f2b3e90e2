package org.h2prob.compiler.internal.solve;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.NodeMap;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * A reduced ordered binary decision diagram, made gate by gate (Bryant, "Graph-Based Algorithms for Boolean Function
 * Manipulation"). It merges subfunctions that are equal, however differently they are written, which neither states of
 * gates nor the keys of a search do. That suits few variables under many gates, as in a fault tree.
 *
 * <p>An <em>edge</em> is twice a node, plus one if it negates. Node 0 is false, and a low edge never negates.
 */
final class Obdd {

    private static final int FIRST_CACHE = 1 << 10;

    /** The variable of each level, from the top. */
    private final int[] order;

    /** Each node as its level, its low edge and its high edge. */
    private final SequenceTable nodes;

    private final Allowance allowance;

    /** Some recent conjunctions, in threes: both edges and the result. */
    private int[] cache = new int[3 * FIRST_CACHE];

    private Obdd(int[] order, Allowance allowance) {
        this.order = order;
        this.allowance = allowance;
        nodes = new SequenceTable(allowance.budget());
        intern(order.length, Circuit.FALSE, Circuit.FALSE);
    }

    /** Returns the diagram of a circuit's output and of its negation. It recurses once for each variable. */
    static Compiled compile(Circuit circuit, int[] order, Allowance allowance) {
        Budget budget = allowance.budget();
        Obdd diagram = new Obdd(order, allowance);
        NodeMap levels = new NodeMap(budget);
        IntStream.range(0, order.length).forEach(level -> levels.set(order[level], level));
        NodeMap edges = new NodeMap(budget);
        CircuitCopy.forEachBelow(circuit, new int[] {circuit.output()}, budget, node -> {
            int[] inputs = new int[circuit.inputCount(node)];
            int flip = circuit.kind(node) == Circuit.Kind.OR ? 1 : 0;
            Arrays.setAll(
                    inputs, i -> edges.get(Circuit.node(circuit.input(node, i))) ^ (circuit.input(node, i) & 1) ^ flip);
            edges.set(
                    node,
                    circuit.isGate(node)
                            ? diagram.all(inputs) ^ flip
                            : diagram.decide(levels.get(circuit.variable(node)), Circuit.FALSE, Circuit.TRUE));
        });
        return diagram.toNnf(
                edges.get(Circuit.node(circuit.output())) ^ (circuit.output() & 1), circuit.variableCount());
    }

    /** Goes from the lowest input up, so that each step adds at the top of what there is. */
    private int all(int[] edges) {
        IntArrays.stableSort(edges, (a, b) -> Integer.compare(level(b), level(a)));
        return Arrays.stream(edges).reduce(Circuit.TRUE, this::and);
    }

    private int and(int a, int b) {
        int first = Math.min(a, b);
        int second = Math.max(a, b);
        if (first == Circuit.FALSE || first == (second ^ 1)) {
            return Circuit.FALSE;
        }
        if (first == Circuit.TRUE || first == second) {
            return second;
        }
        int slot = slot(first, second);
        if (cache[slot] == first && cache[slot + 1] == second) {
            return cache[slot + 2];
        }
        allowance.spend(Tuning.WORK_PER_DIAGRAM_STEP);
        int level = Math.min(level(a), level(b));
        int result = decide(
                level, and(branch(a, level, 0), branch(b, level, 0)), and(branch(a, level, 1), branch(b, level, 1)));
        slot = slot(first, second);
        cache[slot] = first;
        cache[slot + 1] = second;
        cache[slot + 2] = result;
        return result;
    }

    private int slot(int first, int second) {
        return 3 * (HashCommon.mix(0x9E3779B1 * first + second) & (cache.length / 3 - 1));
    }

    private int level(int edge) {
        return nodes.get(edge >> 1, 0);
    }

    /** Returns what is left of a function when the variable of a level has a value. */
    private int branch(int edge, int level, int value) {
        return level(edge) == level ? nodes.get(edge >> 1, 1 + value) ^ (edge & 1) : edge;
    }

    private int decide(int level, int low, int high) {
        if (nodes.size() > cache.length / 3) {
            cache = allowance.budget().ints(4L * cache.length);
        }
        int flip = low & 1;
        return low == high ? low : 2 * intern(level, low ^ flip, high ^ flip) + flip;
    }

    private int intern(int level, int low, int high) {
        nodes.add(level);
        nodes.add(low);
        nodes.add(high);
        return nodes.finish();
    }

    private Compiled toNnf(int root, int variableCount) {
        Budget budget = allowance.budget();
        BitSet read = new BitSet();
        read.set(root >> 1);
        for (int node = root >> 1; node > 0; node = read.previousSetBit(node - 1)) {
            read.set(nodes.get(node, 1) >> 1);
            read.set(nodes.get(node, 2) >> 1);
        }
        NnfBuilder out = new NnfBuilder(variableCount, budget);
        int[] gates = budget.ints((root | 1) + 1L);
        gates[Circuit.TRUE] = Nnf.TRUE;
        for (int edge = 2; edge < gates.length; edge++) {
            if (read.get(edge >> 1)) {
                int level = level(edge);
                out.element(Nnf.literal(order[level], true), gates[branch(edge, level, 1)]);
                out.element(Nnf.literal(order[level], false), gates[branch(edge, level, 0)]);
                gates[edge] = out.gate();
            }
        }
        return new Compiled(out.build(gates[root]), gates[root ^ 1], Vtree.rightLinear(order, budget));
    }
}
