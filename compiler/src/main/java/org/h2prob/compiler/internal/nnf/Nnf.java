package org.h2prob.compiler.internal.nnf;

import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * A circuit in negation normal form, in flat arrays. Immutable.
 *
 * <p>Every gate is a disjunction of <em>elements</em>, and an element is the conjunction of a left and a right node.
 * That is the shape of a structured DNNF, and any other NNF fits it with {@link #TRUE} as padding. Nodes are the two
 * constants, then two literals for each variable, then the gates, each after the nodes that it reads. There may be
 * gates that the root does not read.
 *
 * <p>The type promises nothing about decomposability, determinism or smoothness: its maker does.
 */
public final class Nnf {
    public static final int FALSE = 0;
    public static final int TRUE = 1;

    private final int variableCount;
    private final int firstGate;
    private final int size;
    private final int[] starts;
    private final int[] pairs;
    private final int root;

    Nnf(int variableCount, int gateCount, int[] starts, int[] pairs, int root) {
        this.variableCount = variableCount;
        this.firstGate = literal(variableCount, true);
        this.size = firstGate + gateCount;
        this.starts = starts;
        this.pairs = pairs;
        this.root = root;
    }

    /** Returns the node that is true when the variable has this value. The opposite literal is {@code node ^ 1}. */
    public static int literal(int variable, boolean value) {
        return 2 * variable + (value ? 2 : 3);
    }

    public static int variable(int literal) {
        return (literal >> 1) - 1;
    }

    public static boolean isPositive(int literal) {
        return (literal & 1) == 0;
    }

    public int variableCount() {
        return variableCount;
    }

    /** Returns the number of nodes: constants, literals and gates. */
    public int size() {
        return size;
    }

    public int firstGate() {
        return firstGate;
    }

    public int root() {
        return root;
    }

    /** Returns the same nodes with another root, in constant time. */
    public Nnf withRoot(int node) {
        return new Nnf(variableCount, size - firstGate, starts, pairs, node);
    }

    public boolean isLiteral(int node) {
        return node > TRUE && node < firstGate;
    }

    public boolean isGate(int node) {
        return node >= firstGate;
    }

    public int elementCount() {
        return starts[size - firstGate];
    }

    /** Returns a gate's first element. Elements are numbered across the whole circuit. */
    public int start(int gate) {
        return starts[gate - firstGate];
    }

    /** Returns the element after a gate's last. */
    public int end(int gate) {
        return starts[gate - firstGate + 1];
    }

    public int left(int element) {
        return pairs[2 * element];
    }

    public int right(int element) {
        return pairs[2 * element + 1];
    }

    /** Returns the root and the nodes that it reads, directly or not. */
    public BitSet reachable() {
        BitSet reached = new BitSet(root + 1);
        reached.set(root);
        for (int gate = root; gate >= firstGate; gate = reached.previousSetBit(gate - 1)) {
            for (int element = start(gate); element < end(gate); element++) {
                reached.set(left(element));
                reached.set(right(element));
            }
        }
        return reached;
    }

    /** Returns the value of every node when exactly the given variables are true. */
    public boolean[] evaluate(IntPredicate isTrue) {
        boolean[] values = new boolean[size];
        values[TRUE] = true;
        for (int variable = 0; variable < variableCount; variable++) {
            values[literal(variable, isTrue.test(variable))] = true;
        }
        for (int gate = firstGate; gate < size; gate++) {
            for (int element = start(gate); element < end(gate) && !values[gate]; element++) {
                values[gate] = values[left(element)] && values[right(element)];
            }
        }
        return values;
    }
}
