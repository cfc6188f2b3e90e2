package org.h2prob.lineage.internal.query;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** One condition of a rule. Atoms and the results of calls bind variables; the other goals only read them. */
public sealed interface Goal {
    /** Stands for no variable: a column that is ignored, or the result of a call that is a test. */
    int NONE = -1;

    /** Returns the variable in each place of the goal, with repeats and {@link #NONE}. */
    int[] variables();

    /** Returns the variables that other goals must bind before this one can be evaluated. */
    default int[] needs() {
        return variables();
    }

    /** Returns the same goal over other variables. The renaming is not asked about {@link #NONE}. */
    Goal rename(IntUnaryOperator renaming);

    /** A goal that reads a relation. */
    sealed interface Reading extends Goal {
        Relation relation();
    }

    /** The relation has the tuple. */
    record Atom(Relation relation, int[] variables) implements Reading {
        @Override
        public int[] needs() {
            return IntStream.range(0, variables.length)
                    .filter(column -> relation.isInput(column) && variables[column] != NONE)
                    .map(column -> variables[column])
                    .toArray();
        }

        @Override
        public Goal rename(IntUnaryOperator renaming) {
            return new Atom(relation, renamed(variables, renaming));
        }
    }

    /** The relation has no such tuple. */
    record Absent(Relation relation, int[] variables) implements Reading {
        @Override
        public int[] needs() {
            return Arrays.stream(variables).filter(variable -> variable != NONE).toArray();
        }

        @Override
        public Goal rename(IntUnaryOperator renaming) {
            return new Absent(relation, renamed(variables, renaming));
        }
    }

    /** The variable is not NULL. */
    record NotNull(int variable) implements Goal {
        @Override
        public int[] variables() {
            return new int[] {variable};
        }

        @Override
        public Goal rename(IntUnaryOperator renaming) {
            return new NotNull(renaming.applyAsInt(variable));
        }
    }

    /** Two variables of one domain are not NULL, and compare so. */
    record Comparison(int left, Operator operator, int right) implements Goal {
        @Override
        public int[] variables() {
            return new int[] {left, right};
        }

        @Override
        public Goal rename(IntUnaryOperator renaming) {
            return new Comparison(renaming.applyAsInt(left), operator, renaming.applyAsInt(right));
        }

        /** Returns the variable that the given one is compared with. */
        public int other(int variable) {
            return variable == left ? right : left;
        }
    }

    /**
     * The database's function gives the result on the arguments. With no result it is a test, which holds if the
     * function gives anything but 0. With no arguments it is a constant.
     */
    record Call(int function, String text, int[] arguments, int result) implements Goal {
        @Override
        public int[] variables() {
            int[] variables = Arrays.copyOf(arguments, arguments.length + 1);
            variables[arguments.length] = result;
            return variables;
        }

        @Override
        public int[] needs() {
            return arguments;
        }

        @Override
        public Goal rename(IntUnaryOperator renaming) {
            return new Call(
                    function, text, renamed(arguments, renaming), result == NONE ? NONE : renaming.applyAsInt(result));
        }
    }

    /** How a comparison relates its sides. */
    enum Operator {
        LESS,
        LESS_OR_EQUAL,
        DIFFERENT
    }

    private static int[] renamed(int[] variables, IntUnaryOperator renaming) {
        return Arrays.stream(variables)
                .map(variable -> variable == NONE ? NONE : renaming.applyAsInt(variable))
                .toArray();
    }
}
