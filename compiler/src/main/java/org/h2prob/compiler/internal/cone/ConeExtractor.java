package org.h2prob.compiler.internal.cone;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/** Cuts the cones of outputs from one circuit, each in time near its own size. For one thread. */
public final class ConeExtractor {
    /** Marks a gate whose inputs the output reads itself. */
    private static final int ABSORBED = -1;

    private final Circuit circuit;
    private final Budget budget;

    /** For the nodes of the current cone, the number of readers; 0 for all others. */
    private final int[] readers;

    /** For each node done: a literal of the cone, or the complement of a leaf's literal while it may still be folded. */
    private final int[] images;

    private IntPredicate isKept = variable -> false;
    private int[] nodes = new int[64];
    private int nodeCount;
    private int wireCount;
    private int[] pending = new int[16];
    private int[] tops = new int[16];

    /** The arrays of a cone in the making. */
    private static final class Parts {
        final Leaves leaves;
        final int[] starts;
        final int[] inputs;
        final int[] literals;
        final int[] origins;
        int size;

        Parts(Leaves leaves, int nodes, int wires, Budget budget) {
            this.leaves = leaves;
            starts = budget.ints(nodes + 3L);
            inputs = budget.ints(wires + 1L);
            literals = budget.ints(nodes + 2L);
            origins = budget.ints(nodes + 2L);
        }

        int add(int origin, int literal, int end) {
            literals[size] = literal;
            origins[size] = origin;
            starts[size + 1] = end;
            return 2 * size++;
        }

        int addLeaf(int origin, int literal) {
            return add(origin, literal, starts[size]);
        }
    }

    public ConeExtractor(Circuit circuit, Budget budget) {
        this.circuit = circuit;
        this.budget = budget;
        readers = budget.ints(circuit.size());
        images = budget.ints(circuit.size());
    }

    /** From now on, makes a leaf of its own of each variable that passes a test. Returns this extractor. */
    public ConeExtractor keeping(IntPredicate test) {
        isKept = test;
        return this;
    }

    /** Returns the number of nodes that an output reads. */
    public int measure(int output) {
        try {
            collect(Circuit.node(output));
            return nodeCount;
        } finally {
            clear();
        }
    }

    /** Returns the cone of an output that is not constant. */
    public Cone extract(int output, Budget scope) {
        return extract(output, new Leaves(circuit.variableCount(), scope), variable -> 2 * variable, false, scope);
    }

    /** Returns the cone of an output or its negation, where the circuit's variables stand for literals of some leaves. */
    public Cone extract(int output, Leaves leaves, IntUnaryOperator literalOf, boolean negate, Budget scope) {
        try {
            int root = Circuit.node(output);
            collect(root);
            boolean isConjunction = circuit.kind(root) == Circuit.Kind.AND;
            int topCount = absorb(2 * root + (isConjunction ? 1 : 0));
            Parts parts = new Parts(leaves, nodeCount, wireCount, scope);
            for (int i = 0; i < nodeCount; i++) {
                int node = nodes[i];
                if (readers[node] != ABSORBED) {
                    int image =
                            circuit.isGate(node) ? gate(node, parts) : ~literalOf.applyAsInt(circuit.variable(node));
                    boolean isApart =
                            readers[node] > 1 || (!circuit.isGate(node) && isKept.test(circuit.variable(node)));
                    images[node] = image < 0 && isApart ? parts.addLeaf(node, ~image) : image;
                }
                budget.tick(i);
            }
            disjunction(root, tops, topCount, true, parts);
            boolean negated = Circuit.isNegated(output) ^ isConjunction ^ negate;
            return new Cone(
                    parts.size, parts.starts, parts.inputs, parts.literals, parts.origins, leaves, negated, scope);
        } finally {
            clear();
        }
    }

    /** Lists the nodes below a root in ascending order, and counts their readers. */
    private void collect(int root) {
        nodes[0] = root;
        nodeCount = 1;
        wireCount = 0;
        readers[root] = 1;
        for (int i = 0; i < nodeCount; i++) {
            int node = nodes[i];
            int count = circuit.inputCount(node);
            nodes = budget.grow(nodes, (long) nodeCount + count);
            for (int j = 0; j < count; j++) {
                int input = Circuit.node(circuit.input(node, j));
                if (readers[input]++ == 0) {
                    nodes[nodeCount++] = input;
                }
            }
            wireCount += count;
            budget.tick(i);
        }
        if (nodeCount < root / 32) {
            Arrays.sort(nodes, 0, nodeCount);
            return;
        }
        for (int node = 0, count = 0; count < nodeCount; node++) {
            nodes[count] = node;
            count += readers[node] != 0 ? 1 : 0;
        }
    }

    private void clear() {
        for (int i = 0; i < nodeCount; i++) {
            readers[nodes[i]] = 0;
        }
    }

    /** Lists the disjuncts of a literal as the tops, through all disjunctions that nothing else reads. */
    private int absorb(int top) {
        int count = 0;
        int depth = 0;
        pending[depth++] = top;
        while (depth > 0) {
            int literal = pending[--depth];
            int node = Circuit.node(literal);
            Circuit.Kind disjunction = Circuit.isNegated(literal) ? Circuit.Kind.AND : Circuit.Kind.OR;
            if (readers[node] == 1 && circuit.kind(node) == disjunction) {
                readers[node] = ABSORBED;
                pending = budget.grow(pending, (long) depth + circuit.inputCount(node));
                for (int j = circuit.inputCount(node) - 1; j >= 0; j--) {
                    pending[depth++] = circuit.input(node, j) ^ (literal & 1);
                }
            } else {
                tops = budget.grow(tops, count + 1L);
                tops[count++] = literal;
            }
        }
        return count;
    }

    private int gate(int node, Parts parts) {
        int flip = circuit.kind(node) == Circuit.Kind.AND ? 1 : 0;
        int count = circuit.inputCount(node);
        pending = budget.grow(pending, count);
        for (int j = 0; j < count; j++) {
            pending[j] = circuit.input(node, j) ^ flip;
        }
        return disjunction(node, pending, count, false, parts) ^ flip;
    }

    /** Returns the image of a disjunction of the circuit's literals. Those that can be folded become one leaf. */
    private int disjunction(int origin, int[] literals, int count, boolean isOutput, Parts parts) {
        int folded = -1;
        int end = parts.starts[parts.size];
        for (int j = 0; j < count; j++) {
            int image = images[Circuit.node(literals[j])] ^ (literals[j] & 1);
            if (image >= 0) {
                parts.inputs[end++] = image;
            } else {
                folded = folded < 0 ? ~image : parts.leaves.or(folded, ~image);
            }
        }
        if (end == parts.starts[parts.size] && !isOutput) {
            return ~folded;
        }
        if (folded >= 0) {
            parts.inputs[end++] = parts.addLeaf(origin, folded);
        }
        return parts.add(origin, -1, end);
    }
}
