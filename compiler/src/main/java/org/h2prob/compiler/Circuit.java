package org.h2prob.compiler;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;

/**
 * A Boolean circuit of AND and OR gates with one output. Immutable.
 *
 * <p>Nodes are numbered so that inputs come before the gates that read them. A <em>literal</em> is twice a node, plus
 * one if it is negated, so there are no NOT gates. Node 0 is the constant {@link #FALSE}, and no gate reads it. There
 * may be nodes that the output does not read.
 *
 * <pre>{@code
 * Circuit.Builder b = Circuit.builder(Budget.standard());
 * Circuit circuit = b.build(b.or(b.variable(0), b.and(b.variable(1), Circuit.not(b.variable(2)))));
 * }</pre>
 */
public final class Circuit {
    /** The literal that is never true. */
    public static final int FALSE = 0;

    /** The literal that is always true. */
    public static final int TRUE = 1;

    /** What a node is. */
    public enum Kind {
        CONSTANT,
        VARIABLE,
        AND,
        OR
    }

    private static final Kind[] KINDS = Kind.values();
    private static final byte VARIABLE = 1;
    private static final byte AND = 2;
    private static final byte OR = 3;

    private final byte[] kinds;
    private final int[] starts;
    /** The input literals of each gate in ascending order; for a variable, its number. */
    private final int[] inputs;

    private final int size;
    private final int variableCount;
    private final int output;

    private Circuit(byte[] kinds, int[] starts, int[] inputs, int size, int variableCount, int output) {
        Objects.checkIndex(node(output), size);
        this.kinds = kinds;
        this.starts = starts;
        this.inputs = inputs;
        this.size = size;
        this.variableCount = variableCount;
        this.output = output;
    }

    /** Returns an empty builder whose memory counts against the budget. */
    public static Builder builder(Budget budget) {
        return new Builder(budget);
    }

    /** Returns the negation of a literal. */
    public static int not(int literal) {
        return literal ^ 1;
    }

    /** Returns the node of a literal. */
    public static int node(int literal) {
        return literal >> 1;
    }

    /** Returns whether a literal negates its node. */
    public static boolean isNegated(int literal) {
        return (literal & 1) != 0;
    }

    /** Returns the number of nodes. */
    public int size() {
        return size;
    }

    /** Returns the number of variables, which includes those that no node stands for. */
    public int variableCount() {
        return variableCount;
    }

    /** Returns the literal that the circuit computes. */
    public int output() {
        return output;
    }

    /** Returns the same nodes with another output, in constant time. */
    public Circuit withOutput(int literal) {
        return new Circuit(kinds, starts, inputs, size, variableCount, literal);
    }

    /** Returns what a node is. */
    public Kind kind(int node) {
        return KINDS[kinds[node]];
    }

    /** Returns whether a node is an AND or an OR. */
    public boolean isGate(int node) {
        return kinds[node] >= AND;
    }

    /** Returns the variable that a node of kind {@link Kind#VARIABLE} stands for. */
    public int variable(int node) {
        return inputs[starts[node]];
    }

    /** Returns the number of inputs of a node: two or more for a gate, and otherwise none. */
    public int inputCount(int node) {
        return kinds[node] >= AND ? starts[node + 1] - starts[node] : 0;
    }

    /** Returns an input of a gate, as a literal. A gate's inputs ascend, and no two have the same node. */
    public int input(int node, int index) {
        return inputs[starts[node] + index];
    }

    /** Returns the graph whose vertices are the nodes and whose edges are the wires. Its treewidth is the circuit's. */
    public Graph graph(Budget budget) {
        Graph.Builder graph = Graph.builder(size, budget);
        for (int node = 0; node < size; node++) {
            for (int i = 0; i < inputCount(node); i++) {
                graph.edge(node, node(input(node, i)));
            }
            budget.tick(node);
        }
        return graph.build();
    }

    /** Returns the value of the output when exactly the given variables are true, in linear time. */
    public boolean evaluate(IntPredicate isTrue) {
        boolean[] values = new boolean[node(output) + 1];
        for (int node = 1; node < values.length; node++) {
            if (kinds[node] == VARIABLE) {
                values[node] = isTrue.test(variable(node));
                continue;
            }
            boolean deciding = kinds[node] == OR;
            boolean decided = false;
            for (int i = starts[node]; i < starts[node + 1] && !decided; i++) {
                decided = (values[node(inputs[i])] != isNegated(inputs[i])) == deciding;
            }
            values[node] = decided == deciding;
        }
        return values[node(output)] != isNegated(output);
    }

    /**
     * Makes circuits. It folds constants, drops repeated inputs, and gives equal gates the same literal. Not
     * thread-safe.
     */
    public static final class Builder {
        private final Budget budget;
        private byte[] kinds = new byte[16];
        private int[] starts = new int[17];
        private int[] inputs = new int[32];
        private int size = 1;
        private int[] variableNodes = new int[8];
        private int variableCount;

        /**
         * A gate is kept here at its last input, or if that is taken at the one before. Most look-ups end here, close by
         * in memory.
         */
        private int[] firstReader = new int[16];

        /** An open-addressing set of all other gates. */
        private int[] table = new int[16];

        private int tableSize;

        private Builder(Budget budget) {
            this.budget = budget;
        }

        /** Makes the circuit range over at least this many variables, whether it reads them or not. */
        public void declareVariables(int count) {
            variableCount = Math.max(variableCount, count);
        }

        /** Returns the literal that is true when the variable is. */
        public int variable(int variable) {
            Objects.checkIndex(variable, Integer.MAX_VALUE);
            variableNodes = budget.grow(variableNodes, variable + 1L);
            if (variableNodes[variable] == 0) {
                declareVariables(variable + 1);
                int start = makeRoom(1);
                inputs[start] = variable;
                variableNodes[variable] = add(VARIABLE, start + 1);
            }
            return 2 * variableNodes[variable];
        }

        /** Returns the conjunction of two literals. */
        public int and(int a, int b) {
            return pair(AND, Math.min(a, b), Math.max(a, b));
        }

        /** Returns the conjunction of the literals. */
        public int and(int... literals) {
            return gate(AND, literals, 0, literals.length);
        }

        /** Returns the conjunction of the literals from index {@code from} up to, but not including, {@code to}. */
        public int andRange(int[] literals, int from, int to) {
            return gate(AND, literals, from, to);
        }

        /** Returns the disjunction of two literals. */
        public int or(int a, int b) {
            return pair(OR, Math.min(a, b), Math.max(a, b));
        }

        /** Returns the disjunction of the literals. */
        public int or(int... literals) {
            return gate(OR, literals, 0, literals.length);
        }

        /** Returns the disjunction of the literals from index {@code from} up to, but not including, {@code to}. */
        public int orRange(int[] literals, int from, int to) {
            return gate(OR, literals, from, to);
        }

        /** Returns the circuit with this output, in constant time. The builder stays usable. */
        public Circuit build(int output) {
            return new Circuit(kinds, starts, inputs, size, variableCount, output);
        }

        private int pair(byte kind, int low, int high) {
            Objects.checkIndex(node(low), size);
            Objects.checkIndex(node(high), size);
            int deciding = kind == OR ? TRUE : FALSE;
            if (low == deciding || low == not(high)) {
                return deciding;
            }
            if (low == not(deciding) || low == high) {
                return high;
            }
            int start = makeRoom(2);
            inputs[start] = low;
            inputs[start + 1] = high;
            return 2 * share(kind, start, start + 2);
        }

        private int gate(byte kind, int[] literals, int from, int to) {
            int deciding = kind == OR ? TRUE : FALSE;
            int start = makeRoom(to - from);
            System.arraycopy(literals, from, inputs, start, to - from);
            Arrays.sort(inputs, start, start + to - from);
            int end = start;
            int previous = not(deciding);
            for (int i = start; i < start + to - from; i++) {
                int literal = inputs[i];
                Objects.checkIndex(node(literal), size);
                if (literal == not(previous)) {
                    return deciding;
                }
                if (literal != previous) {
                    inputs[end++] = literal;
                    previous = literal;
                }
            }
            return end - start < 2 ? previous : 2 * share(kind, start, end);
        }

        /** Returns the gate whose inputs were just written past the last node, adding it unless it exists. */
        private int share(byte kind, int start, int end) {
            for (int i = end - 1; i >= end - 2; i--) {
                int input = node(inputs[i]);
                int first = firstReader[input];
                if (first == 0) {
                    int gate = add(kind, end);
                    firstReader[input] = gate;
                    return gate;
                }
                if (matches(first, kind, start, end)) {
                    return first;
                }
            }
            int slot = hash(start, end) & (table.length - 1);
            for (; table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
                if (matches(table[slot], kind, start, end)) {
                    return table[slot];
                }
            }
            int gate = add(kind, end);
            table[slot] = gate;
            if (2 * ++tableSize > table.length) {
                rehash();
            }
            return gate;
        }

        private boolean matches(int gate, byte kind, int start, int end) {
            return kinds[gate] == kind && Arrays.equals(inputs, starts[gate], starts[gate + 1], inputs, start, end);
        }

        private int hash(int start, int end) {
            int hash = 0;
            for (int i = start; i < end; i++) {
                hash = HashCommon.mix(hash + inputs[i]);
            }
            return hash;
        }

        private void rehash() {
            int[] old = table;
            table = budget.ints(4L * old.length);
            for (int gate : old) {
                if (gate != 0) {
                    int slot = hash(starts[gate], starts[gate + 1]) & (table.length - 1);
                    while (table[slot] != 0) {
                        slot = (slot + 1) & (table.length - 1);
                    }
                    table[slot] = gate;
                }
            }
            budget.release((long) Integer.BYTES * old.length);
        }

        private int makeRoom(int inputCount) {
            inputs = budget.grow(inputs, (long) starts[size] + inputCount);
            return starts[size];
        }

        private int add(byte kind, int end) {
            if (size == kinds.length) {
                kinds = budget.grow(kinds, size + 1L);
                firstReader = budget.grow(firstReader, kinds.length);
                starts = budget.grow(starts, kinds.length + 1L);
            }
            budget.tick(size);
            kinds[size] = kind;
            starts[size + 1] = end;
            return size++;
        }
    }
}
