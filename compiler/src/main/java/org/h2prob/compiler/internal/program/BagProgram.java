package org.h2prob.compiler.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.cone.Binding;
import org.jspecify.annotations.Nullable;

/**
 * A Boolean function as a nice tree decomposition in post-order: a program for a stack of tables. Immutable.
 *
 * <p>An <em>open</em> pushes a table, a <em>step</em> changes the top one, and a <em>join</em> makes one of the top two.
 * One table is left at the end, with no bits and no open guess. Every variable belongs to one step. Other bags that need
 * its value guess it.
 */
public final class BagProgram {
    private final Builder bags;
    private final Binding binding;

    private BagProgram(Builder bags, Binding binding) {
        this.bags = bags;
        this.binding = binding;
    }

    /** Runs all bags, and returns the last table. */
    public <T> T run(Tables<T> tables) {
        List<T> stack = new ArrayList<>();
        run(tables, stack, 0, size());
        assert stack.size() == 1 : "every subtree is joined";
        return stack.get(0);
    }

    /** Runs some bags, on the stack that the bags before them have left. */
    public <T> void run(Tables<T> tables, List<T> stack, int from, int to) {
        for (int bag = from; bag < to; bag++) {
            Wiring wiring = bags.wirings[bag];
            int top = stack.size() - 1;
            if (wiring == null) {
                stack.add(tables.open());
            } else if (wiring.isJoin()) {
                T right = stack.remove(top);
                stack.set(top - 1, tables.join(bag, stack.get(top - 1), right));
            } else {
                stack.set(top, tables.step(bag, stack.get(top)));
            }
        }
    }

    /** Returns the same bags over the leaves of another circuit of the same shape. */
    public BagProgram over(Binding other) {
        return new BagProgram(bags, other);
    }

    public Binding binding() {
        return binding;
    }

    /** Returns the number of bags. */
    public int size() {
        return bags.size;
    }

    public boolean isOpen(int bag) {
        return bags.wirings[bag] == null;
    }

    /** Returns the gates of a step or a join. */
    public Wiring wiring(int bag) {
        return Objects.requireNonNull(bags.wirings[bag]);
    }

    /** Returns the literal of {@link Leaves} that a variable of a step stands for. */
    public int literal(int bag, int index) {
        return binding.literal(bags.variables[bags.firstVariables[bag] + index]);
    }

    /** Returns the literals of the variables of all steps. */
    public IntStream literals() {
        return Arrays.stream(bags.variables, 0, bags.variableCount).map(binding::literal);
    }

    /** Returns the most bits in a state. */
    public int stateBits() {
        return bags.stateBits;
    }

    /** Returns the number of table entries that a run visits if every state can be reached. */
    public double cost() {
        return bags.cost;
    }

    /** Returns whether the live gates are strongly correlated, so that one full table tells nothing about wider ones. */
    public boolean staysSparse() {
        return bags.staysSparse;
    }

    public TransitionCache cache() {
        return bags.cache;
    }

    /** Takes the bags in post-order. Its program can be run until the cache is closed. */
    public static final class Builder {
        private final TransitionCache cache;
        private final Budget budget;

        /** Null for an open. */
        private @Nullable Wiring[] wirings = new Wiring[16];

        private int[] firstVariables = new int[17];
        private int[] variables = new int[16];
        private int size;
        private int variableCount;
        private int stateBits;
        private double cost;
        private boolean staysSparse;

        public Builder(TransitionCache cache, Budget budget) {
            this.cache = cache;
            this.budget = budget;
        }

        void expectSparseTables() {
            staysSparse = true;
        }

        public void open() {
            append(null);
        }

        /** Adds a step, whose variables are those added since the last bag, or a join. */
        public void add(Wiring wiring) {
            assert variableCount - firstVariables[size] == wiring.variableCount : "a step reads its own variables";
            append(wiring);
            stateBits = Math.max(stateBits, wiring.outBits);
            cost += Math.scalb(1.0, Math.max(wiring.inBits(), wiring.outBits))
                    + wiring.evaluationWork(Double.POSITIVE_INFINITY);
        }

        public void addVariable(int variable) {
            if (variableCount == variables.length) {
                variables = budget.grow(variables, variableCount + 1L);
            }
            variables[variableCount++] = variable;
        }

        /** Ends the program. Nothing is added afterwards. */
        public BagProgram build(Binding binding) {
            return new BagProgram(this, binding);
        }

        private void append(@Nullable Wiring bag) {
            if (size == wirings.length) {
                budget.reserve((long) Long.BYTES * size);
                wirings = Arrays.copyOf(wirings, 2 * size);
                firstVariables = budget.grow(firstVariables, 2L * size + 1);
            }
            budget.tick(size);
            wirings[size++] = bag;
            firstVariables[size] = variableCount;
        }
    }
}
