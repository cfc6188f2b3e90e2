package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.jspecify.annotations.Nullable;

/**
 * Copies parts of a circuit into a builder, with other literals in the place of its variables. The time goes by the part
 * that is copied, and not by the rest of the circuit.
 */
public final class CircuitCopy {
    private final Supplier<Circuit> source;
    private final Circuit.Builder builder;
    private final IntUnaryOperator literalOfVariable;
    private final Budget budget;

    /** The literal that each node has become, plus one. */
    private final NodeMap images;

    private Circuit circuit;
    private int[] inputs = new int[16];

    /** Takes a function that is asked once for each variable, and may itself copy other literals. */
    public CircuitCopy(Circuit circuit, Circuit.Builder builder, IntUnaryOperator literalOfVariable, Budget budget) {
        this(() -> circuit, builder, literalOfVariable, budget);
    }

    /** Copies from a circuit that is still growing. */
    public CircuitCopy(
            Supplier<Circuit> source, Circuit.Builder builder, IntUnaryOperator literalOfVariable, Budget budget) {
        this.source = source;
        this.builder = builder;
        this.literalOfVariable = literalOfVariable;
        this.budget = budget;
        circuit = source.get();
        images = new NodeMap(budget);
        images.set(0, Circuit.FALSE + 1);
    }

    /** Returns the variables that some literals read, in the order of a depth-first walk. */
    public static int[] variablesBelow(Circuit circuit, int[] literals, Budget budget) {
        IntVector variables = new IntVector(budget);
        try (Budget scope = budget.scope()) {
            walk(circuit, literals, node -> true, scope, node -> {
                if (circuit.kind(node) == Circuit.Kind.VARIABLE) {
                    variables.add(circuit.variable(node));
                }
            });
        }
        return Arrays.copyOf(variables.array(), variables.size());
    }

    /** Passes on the nodes that some literals read, in ascending order. */
    public static void forEachBelow(Circuit circuit, int[] literals, Budget budget, IntConsumer action) {
        try (Budget scope = budget.scope()) {
            walk(circuit, literals, node -> true, scope, node -> {}).forEach(action);
        }
    }

    private static NodeMap walk(
            Circuit circuit, int[] literals, IntPredicate enters, Budget budget, IntConsumer action) {
        NodeMap seen = new NodeMap(budget);
        IntVector stack = new IntVector(budget);
        long steps = 0;
        for (int literal : literals) {
            stack.add(Circuit.node(literal));
            while (!stack.isEmpty()) {
                int node = stack.pop();
                if (seen.get(node) == 0 && enters.test(node)) {
                    seen.set(node, 1);
                    action.accept(node);
                    for (int i = circuit.inputCount(node) - 1; i >= 0; i--) {
                        stack.add(Circuit.node(circuit.input(node, i)));
                    }
                }
                budget.tick(steps++);
            }
        }
        return seen;
    }

    public Circuit.Builder builder() {
        return builder;
    }

    /** Says what a literal becomes, so that nothing below it is copied. */
    public void define(int literal, int image) {
        images.set(Circuit.node(literal), (image ^ (literal & 1)) + 1);
    }

    /** Returns the copies of some literals. What is missing of them is made in the order of the original. */
    public int[] inOrder(int... literals) {
        Circuit current = reaching(Arrays.stream(literals).max().orElse(Circuit.FALSE));
        try (Budget scope = budget.scope()) {
            walk(current, literals, node -> images.get(node) == 0, scope, node -> {})
                    .forEach(node -> make(current, node));
        }
        int[] copies = new int[literals.length];
        Arrays.setAll(copies, i -> image(literals[i]));
        return copies;
    }

    /** Returns the copy of a literal. What is missing of it is made now, so that it lies next to its first reader. */
    public int onDemand(int literal) {
        int top = Circuit.node(literal);
        if (images.get(top) != 0) {
            return image(literal);
        }
        Circuit current = reaching(literal);
        if (!current.isGate(top)) {
            make(current, top);
            return image(literal);
        }
        try (Budget scope = budget.scope()) {
            IntVector stack = new IntVector(scope);
            stack.add(top);
            while (!stack.isEmpty()) {
                int node = stack.get(stack.size() - 1);
                int before = stack.size();
                for (int i = current.inputCount(node) - 1; i >= 0 && images.get(node) == 0; i--) {
                    if (images.get(Circuit.node(current.input(node, i))) == 0) {
                        stack.add(Circuit.node(current.input(node, i)));
                    }
                }
                if (stack.size() == before) {
                    make(current, stack.pop());
                }
            }
        }
        return image(literal);
    }

    /** Returns a placement of the original's gates as one of their copies. */
    public @Nullable Placement carry(@Nullable Placement placement, Budget result) {
        if (placement == null) {
            return null;
        }
        int[] bags = result.ints(builder.build(Circuit.FALSE).size());
        images.forEach(node -> {
            int copy = Circuit.node(images.get(node) - 1);
            if (bags[copy] == 0 && circuit.isGate(node)) {
                bags[copy] = placement.bagOf(node) + 1;
            }
        });
        return placement.withBags(bags);
    }

    private Circuit reaching(int literal) {
        if (Circuit.node(literal) >= circuit.size()) {
            circuit = source.get();
        }
        return circuit;
    }

    private void make(Circuit current, int node) {
        if (images.get(node) != 0) {
            return;
        }
        if (!current.isGate(node)) {
            images.set(node, literalOfVariable.applyAsInt(current.variable(node)) + 1);
            return;
        }
        int count = current.inputCount(node);
        inputs = budget.grow(inputs, count);
        for (int i = 0; i < count; i++) {
            inputs[i] = image(current.input(node, i));
        }
        images.set(node, gateLike(current, node, inputs, builder) + 1);
    }

    /** Adds a gate of the same kind and as many inputs as a gate of another circuit. */
    public static int gateLike(Circuit circuit, int gate, int[] inputs, Circuit.Builder builder) {
        int count = circuit.inputCount(gate);
        if (circuit.kind(gate) == Circuit.Kind.AND) {
            return count == 2 ? builder.and(inputs[0], inputs[1]) : builder.andRange(inputs, 0, count);
        }
        return count == 2 ? builder.or(inputs[0], inputs[1]) : builder.orRange(inputs, 0, count);
    }

    private int image(int literal) {
        return (images.get(Circuit.node(literal)) - 1) ^ (literal & 1);
    }
}
