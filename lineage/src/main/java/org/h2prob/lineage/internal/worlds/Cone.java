package org.h2prob.lineage.internal.worlds;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/** The part of a circuit that its output reads, found in a time that hardly depends on the rest of the circuit. */
final class Cone {
    private static final int PAGE_BITS = 8;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;

    private final Circuit circuit;
    private final Budget budget;

    /** A sparse array over the nodes: 0 outside the cone, and inside it one more than the node's new variable. */
    private final int[][] pages;

    private int[] walk = new int[16];
    private int variableCount;
    private final int[] variables;

    Cone(Circuit circuit, Budget budget) {
        this.circuit = circuit;
        this.budget = budget;
        this.pages = new int[(circuit.size() >> PAGE_BITS) + 1][];
        mark();
        variables = new int[variableCount];
        if (variableCount == circuit.variableCount()) {
            Arrays.setAll(variables, variable -> variable);
            Arrays.stream(walk, 0, variableCount).forEach(node -> set(node, circuit.variable(node) + 1));
        } else {
            renumber();
        }
        for (int i = 0; i < variableCount; i++) {
            walk[i] = get(walk[i]) - 1;
        }
    }

    /** Returns the old number of each new variable. They ascend. */
    int[] variables() {
        return variables;
    }

    /** Returns the new variables in the order of a depth-first walk, which keeps those of one gate together. */
    int[] walk() {
        return Arrays.copyOf(walk, variableCount);
    }

    /** Copies the cone, with its nodes in their old order and a literal for each new variable, and returns the output. It can be called once. */
    int copyTo(Circuit.Builder builder, IntUnaryOperator literalOfVariable) {
        int[] inputs = new int[8];
        for (int page = 0; page < pages.length; page++) {
            for (int i = 0; pages[page] != null && i < PAGE_SIZE; i++) {
                if (pages[page][i] == 0) {
                    continue;
                }
                int node = (page << PAGE_BITS) + i;
                int count = circuit.inputCount(node);
                inputs = budget.grow(inputs, count);
                for (int j = 0; j < count; j++) {
                    inputs[j] = copyOf(circuit.input(node, j));
                }
                pages[page][i] = switch (circuit.kind(node)) {
                    case CONSTANT -> Circuit.FALSE;
                    case VARIABLE -> literalOfVariable.applyAsInt(pages[page][i] - 1);
                    case AND -> count == 2 ? builder.and(inputs[0], inputs[1]) : builder.andRange(inputs, 0, count);
                    case OR -> count == 2 ? builder.or(inputs[0], inputs[1]) : builder.orRange(inputs, 0, count);
                };
            }
        }
        return copyOf(circuit.output());
    }

    private void renumber() {
        long[] sorted = budget.longs(variableCount);
        Arrays.setAll(sorted, i -> ((long) circuit.variable(walk[i]) << Integer.SIZE) | walk[i]);
        Arrays.sort(sorted);
        for (int variable = 0; variable < variableCount; variable++) {
            variables[variable] = (int) (sorted[variable] >> Integer.SIZE);
            set((int) sorted[variable], variable + 1);
        }
    }

    private int copyOf(int literal) {
        int copy = get(Circuit.node(literal));
        return Circuit.isNegated(literal) ? Circuit.not(copy) : copy;
    }

    private void mark() {
        int[] stack = {Circuit.node(circuit.output())};
        for (int depth = 1, steps = 0; depth > 0; steps++) {
            int node = stack[--depth];
            if (get(node) == 0) {
                set(node, 1);
                if (circuit.kind(node) == Circuit.Kind.VARIABLE) {
                    walk = budget.grow(walk, variableCount + 1L);
                    walk[variableCount++] = node;
                }
                stack = budget.grow(stack, (long) depth + circuit.inputCount(node));
                for (int i = circuit.inputCount(node) - 1; i >= 0; i--) {
                    stack[depth++] = Circuit.node(circuit.input(node, i));
                }
            }
            budget.tick(steps);
        }
    }

    private int get(int node) {
        int[] page = pages[node >> PAGE_BITS];
        return page == null ? 0 : page[node & (PAGE_SIZE - 1)];
    }

    private void set(int node, int value) {
        if (pages[node >> PAGE_BITS] == null) {
            pages[node >> PAGE_BITS] = budget.ints(PAGE_SIZE);
        }
        pages[node >> PAGE_BITS][node & (PAGE_SIZE - 1)] = value;
    }
}
