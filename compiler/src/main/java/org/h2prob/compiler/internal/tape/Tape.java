package org.h2prob.compiler.internal.tape;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * A circuit cut into bags, in post-order: a program for a stack of tables. A leaf pushes a table, a step changes the
 * top one, and a join makes one of the top two. One table is left at the end, with no bits and no open guess.
 *
 * <p>Every variable belongs to one step. Other bags that need its value guess it.
 */
public final class Tape {
    private final Machine machine;
    private final Budget budget;

    /** Null for a leaf. */
    private @Nullable Wiring[] bags = new Wiring[16];

    private int size;
    private int[] variables = new int[16];
    private int variableCount;
    private int width;
    private double cost;
    private boolean staysSparse;

    /** Starts a tape that can be used until the machine is closed. */
    public Tape(Machine machine, Budget budget) {
        this.machine = machine;
        this.budget = budget;
    }

    /** Says that the live gates are strongly correlated, so that one table that fills tells nothing about wider ones. */
    public void expectSparseTables() {
        staysSparse = true;
    }

    boolean staysSparse() {
        return staysSparse;
    }

    public void addLeaf() {
        append(null);
    }

    /** Adds a step, whose variables are those added since the last step, or a join. */
    public void add(Wiring wiring) {
        append(wiring);
        width = Math.max(width, wiring.outBits);
        cost += Math.scalb(1.0, Math.max(wiring.inBits(), wiring.outBits));
    }

    public void addVariable(int variable) {
        if (variableCount == variables.length) {
            variables = budget.grow(variables, variableCount + 1L);
        }
        variables[variableCount++] = variable;
    }

    /** Returns the number of bags. */
    public int size() {
        return size;
    }

    /** Returns the most bits in a state. */
    public int width() {
        return width;
    }

    /** Returns the number of table entries that a run visits if every state can be reached. */
    public double cost() {
        return cost;
    }

    /** Returns the weight of the least likely assignment. If that does not underflow, nothing in a run does. */
    public double leastWeight(Binding binding, LeafWeights weights) {
        double weight = 1;
        for (int i = 0; i < variableCount && weight > 0; i++) {
            int literal = binding.literal(variables[i]);
            weight *= Math.min(weights.of(literal), weights.of(literal ^ 1));
        }
        return weight;
    }

    Machine machine() {
        return machine;
    }

    @Nullable
    Wiring bag(int index) {
        return bags[index];
    }

    int variableCount() {
        return variableCount;
    }

    /** Returns a variable by its place among those of all steps. */
    int variable(int index) {
        return variables[index];
    }

    private void append(@Nullable Wiring bag) {
        if (size == bags.length) {
            budget.reserve((long) Long.BYTES * size);
            bags = Arrays.copyOf(bags, 2 * size);
        }
        budget.tick(size);
        bags[size++] = bag;
    }
}
