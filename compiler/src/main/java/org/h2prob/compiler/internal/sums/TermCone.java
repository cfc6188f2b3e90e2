package org.h2prob.compiler.internal.sums;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.BlockIndex;
import org.h2prob.compiler.internal.circuit.Distribution;

/**
 * The part of a circuit that some terms read, with its nodes numbered from 0 up, inputs first. A <em>local</em>
 * literal is twice such a number, plus one if it is negated. One object serves many sets of terms in turn.
 *
 * <p>A node is <em>folded</em> if it is a variable with no rival of its block here, or a gate whose inputs are folded
 * and have no other reader. It then acts as one independent variable.
 */
final class TermCone {
    /** A gate is left unfolded if one of its probabilities is smaller, since a few more factors could underflow. */
    private static final double LEAST_FOLDED = 1e-200;

    private final Circuit circuit;
    private final Distribution facts;
    private final BlockIndex blocks;
    private final Budget budget;

    /** For each node of the circuit, its number plus one, or 0. */
    private final int[] numbers;

    /** For each block, how many of its facts are here. */
    private final int[] members;

    private final IntVector nodes;
    private int[] readers = {};
    private byte[] folded = {};
    private double[] present = {};
    private double[] absent = {};

    TermCone(Circuit circuit, Distribution facts, Budget budget) {
        this.circuit = circuit;
        this.facts = facts;
        this.budget = budget;
        blocks = new BlockIndex(facts, budget);
        numbers = budget.ints(circuit.size());
        members = budget.ints(facts.rests().length);
        nodes = new IntVector(budget);
    }

    void load(int[] literals, int count) {
        for (int node = 0; node < size(); node++) {
            numbers[nodes.get(node)] = 0;
            if (block(node) != Distribution.NO_BLOCK) {
                members[block(node)] = 0;
            }
        }
        nodes.clear();
        for (int i = 0; i < count; i++) {
            reach(literals[i]);
        }
        boolean hasGates = false;
        for (int next = 0; next < size(); next++) {
            budget.tick(next + 1L);
            hasGates |= isGate(next);
            for (int i = 0; i < inputCount(next); i++) {
                reach(circuit.input(nodes.get(next), i));
            }
        }
        if (hasGates) {
            Arrays.sort(nodes.array(), 0, size());
        }
        countReaders(literals, count);
        for (int node = 0; node < size(); node++) {
            folded[node] = (byte) ((isGate(node) ? foldGate(node) : foldVariable(node)) ? 1 : 0);
        }
    }

    private void reach(int literal) {
        if (numbers[Circuit.node(literal)] == 0) {
            numbers[Circuit.node(literal)] = 1;
            nodes.add(Circuit.node(literal));
        }
    }

    private void countReaders(int[] literals, int count) {
        readers = budget.grow(readers, size());
        folded = budget.grow(folded, size());
        present = budget.grow(present, size());
        absent = budget.grow(absent, size());
        for (int node = 0; node < size(); node++) {
            numbers[nodes.get(node)] = node + 1;
            readers[node] = 0;
            for (int i = 0; i < inputCount(node); i++) {
                readers[Circuit.node(input(node, i))]++;
            }
            if (block(node) != Distribution.NO_BLOCK) {
                members[block(node)]++;
            }
        }
        for (int i = 0; i < count; i++) {
            readers[Circuit.node(local(literals[i]))]++;
        }
    }

    private boolean foldVariable(int node) {
        int fact = fact(node);
        present[node] = fact < 0 ? 0 : facts.probabilities()[fact];
        absent[node] = block(node) == Distribution.NO_BLOCK || members[block(node)] > 1
                ? 1 - present[node]
                : blocks.outside(block(node), present[node], other -> other == fact);
        return block(node) == Distribution.NO_BLOCK || members[block(node)] == 1;
    }

    private boolean foldGate(int gate) {
        int flip = isAnd(gate) ? 0 : 1;
        double all = 1;
        double notAll = 0;
        for (int i = 0; i < inputCount(gate); i++) {
            int input = input(gate, i) ^ flip;
            if (!isFolded(Circuit.node(input)) || readers[Circuit.node(input)] > 1) {
                return false;
            }
            if (all > 0 && probability(input) > 0 && all * probability(input) < LEAST_FOLDED) {
                return false;
            }
            notAll += all * probability(Circuit.not(input));
            all *= probability(input);
        }
        present[gate] = flip == 0 ? all : notAll;
        absent[gate] = flip == 0 ? notAll : all;
        return true;
    }

    int size() {
        return nodes.size();
    }

    int local(int literal) {
        return 2 * (numbers[Circuit.node(literal)] - 1) + (literal & 1);
    }

    boolean isGate(int node) {
        return circuit.isGate(nodes.get(node));
    }

    boolean isAnd(int node) {
        return circuit.kind(nodes.get(node)) == Circuit.Kind.AND;
    }

    int inputCount(int node) {
        return circuit.inputCount(nodes.get(node));
    }

    int input(int gate, int index) {
        return local(circuit.input(nodes.get(gate), index));
    }

    /** Returns the variable of a node, or -1 for a gate or the constant. */
    int fact(int node) {
        return nodes.get(node) == 0 || isGate(node) ? -1 : circuit.variable(nodes.get(node));
    }

    int block(int node) {
        int[] ofFacts = facts.blocks();
        return ofFacts == null || fact(node) < 0 ? Distribution.NO_BLOCK : ofFacts[fact(node)];
    }

    boolean isFolded(int node) {
        return folded[node] != 0;
    }

    /** Returns whether a node is folded, and nothing but one term or gate reads it. */
    boolean isPrivate(int node) {
        return isFolded(node) && (readers[node] == 1 || nodes.get(node) == 0);
    }

    /** Takes a literal of a folded node, or a positive one of any variable. */
    double probability(int literal) {
        return (Circuit.isNegated(literal) ? absent : present)[Circuit.node(literal)];
    }

    /** Returns the probability that none of some different variables of one block is true. */
    double noneOf(int[] rivals) {
        IntSet inside = new IntOpenHashSet(rivals.length);
        double sum = 0;
        for (int node : rivals) {
            inside.add(fact(node));
            sum += present[node];
        }
        return blocks.outside(block(rivals[0]), sum, inside::contains);
    }
}
