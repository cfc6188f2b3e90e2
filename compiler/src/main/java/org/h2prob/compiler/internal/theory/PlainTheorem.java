package org.h2prob.compiler.internal.theory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * Theorem 3.3 of Amarilli, Monet and Senellart, "Connecting Width and Structure in Knowledge Compilation", as plainly as
 * it can be written: a circuit with a tree decomposition of width k has a d-SDNNF of size 2^O(k) for each bag. The
 * packages {@code program} and {@code tables} are the fast version, and are tested against this one.
 *
 * <p>The idea is to guess the value of every node in a bag, and to check each guess where the node's wires are. One
 * input is enough to make an OR true or an AND false, so those values are called <em>strong</em>. A guess is wrong if
 *
 * <ul>
 *   <li>the gate has its weak value, and an input has the strong one, which shows in a bag that has that wire; or
 *   <li>the gate has its strong value, and no input has, which shows when the gate leaves the tree's last bag that has it.
 * </ul>
 *
 * <p>So a {@link State} remembers, for the nodes of one bag, their values and which strong ones are already justified. A
 * <em>table</em> maps each state to a gate of the result, which is true for just those assignments of the variables below
 * that lead to that state. The result is
 *
 * <ul>
 *   <li>decomposable, since each AND joins the variables of two different subtrees;
 *   <li>deterministic, since the variables below and the values in the bag decide the values of all gates below;
 *   <li>structured, by a vtree with the shape of the decomposition.
 * </ul>
 */
public final class PlainTheorem {
    private final Circuit circuit;
    private final NnfBuilder result;

    /**
     * What the rest of the circuit needs to know of a subtree. The paper calls it an almost-evaluation.
     *
     * @param trueNodes the nodes of the bag that are guessed to be true
     * @param justified the gates of the bag that have an input of their strong value
     */
    private record State(Set<Integer> trueNodes, Set<Integer> justified) {}

    private PlainTheorem(Circuit circuit, Budget budget) {
        this.circuit = circuit;
        result = new NnfBuilder(circuit.variableCount(), budget);
    }

    /** Returns a d-SDNNF of a circuit, given a decomposition of its {@linkplain Circuit#graph graph}. */
    public static Nnf compile(Circuit circuit, TreeDecomposition tree, Budget budget) {
        PlainTheorem theorem = new PlainTheorem(circuit, budget);
        Map<Integer, Map<State, Integer>> tables = new HashMap<>();
        int root = Nnf.TRUE;
        // Children come before their parents, and each is joined into its parent's table when it is done.
        for (int bag = 0; bag < tree.bagCount(); bag++) {
            Set<Integer> nodes = nodesOf(tree, bag);
            Map<State, Integer> table = tables.containsKey(bag) ? tables.remove(bag) : theorem.guess(nodes);
            int parent = tree.parent(bag);
            Set<Integer> above = parent < 0 ? Set.of() : nodesOf(tree, parent);
            for (int node : without(nodes, above)) {
                table = theorem.forget(table, node);
            }
            if (parent < 0) {
                root = theorem.result.and(root, table.getOrDefault(new State(Set.of(), Set.of()), Nnf.FALSE));
            } else {
                Map<State, Integer> parents = tables.containsKey(parent) ? tables.get(parent) : theorem.guess(above);
                tables.put(parent, theorem.join(parents, table, without(above, nodes)));
            }
            budget.check();
        }
        return theorem.result.build(root);
    }

    /** Returns the table of a bag by itself: every choice of values that none of its own wires contradicts. */
    private Map<State, Integer> guess(Set<Integer> nodes) {
        Map<State, Integer> table = new HashMap<>();
        for (Set<Integer> trueNodes : subsets(nodes)) {
            Set<Integer> justified = new HashSet<>();
            for (int gate : nodes) {
                for (int i = 0; i < circuit.inputCount(gate); i++) {
                    int input = circuit.input(gate, i);
                    if (nodes.contains(Circuit.node(input)) && isTrue(input, trueNodes) == strongValue(gate)) {
                        justified.add(gate);
                    }
                }
            }
            if (justified.stream().allMatch(gate -> trueNodes.contains(gate) == strongValue(gate))) {
                table.put(new State(trueNodes, justified), Nnf.TRUE);
            }
        }
        return table;
    }

    /** Takes out a node that has no wire further up. This is the last chance to check it, and a variable is read here. */
    private Map<State, Integer> forget(Map<State, Integer> table, int node) {
        Map<State, Integer> smaller = new HashMap<>();
        table.forEach((state, gate) -> {
            boolean value = state.trueNodes.contains(node);
            boolean isRight =
                    switch (circuit.kind(node)) {
                        case VARIABLE -> true;
                        case CONSTANT -> !value;
                        case AND, OR -> value != strongValue(node) || state.justified.contains(node);
                    };
            if (isRight && (node != Circuit.node(circuit.output()) || isTrue(circuit.output(), state.trueNodes))) {
                boolean isVariable = circuit.kind(node) == Circuit.Kind.VARIABLE;
                int way = isVariable ? result.and(gate, Nnf.literal(circuit.variable(node), value)) : gate;
                State rest = new State(without(state.trueNodes, Set.of(node)), without(state.justified, Set.of(node)));
                smaller.merge(rest, way, result::or);
            }
        });
        return smaller;
    }

    /** Pairs the states of a parent and a child that agree on the nodes of both. Either side can justify a gate. */
    private Map<State, Integer> join(Map<State, Integer> parent, Map<State, Integer> child, Set<Integer> onlyInParent) {
        Map<State, Integer> joined = new HashMap<>();
        parent.forEach((left, leftGate) -> child.forEach((right, rightGate) -> {
            if (without(left.trueNodes, onlyInParent).equals(right.trueNodes)) {
                Set<Integer> justified = new HashSet<>(left.justified);
                justified.addAll(right.justified);
                joined.merge(new State(left.trueNodes, justified), result.and(leftGate, rightGate), result::or);
            }
        }));
        return joined;
    }

    private boolean strongValue(int gate) {
        return circuit.kind(gate) == Circuit.Kind.OR;
    }

    private static boolean isTrue(int literal, Set<Integer> trueNodes) {
        return trueNodes.contains(Circuit.node(literal)) != Circuit.isNegated(literal);
    }

    private static Set<Integer> nodesOf(TreeDecomposition tree, int bag) {
        return IntStream.range(0, tree.bagSize(bag))
                .mapToObj(i -> tree.vertex(bag, i))
                .collect(Collectors.toSet());
    }

    private static List<Set<Integer>> subsets(Set<Integer> nodes) {
        List<Set<Integer>> subsets = new ArrayList<>(List.of(nodes));
        for (int node : nodes) {
            List.copyOf(subsets).forEach(subset -> subsets.add(without(subset, Set.of(node))));
        }
        return subsets;
    }

    private static Set<Integer> without(Set<Integer> nodes, Set<Integer> others) {
        return nodes.stream().filter(node -> !others.contains(node)).collect(Collectors.toSet());
    }
}
