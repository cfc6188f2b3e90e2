package org.h2prob.lineage.internal.query;

/** One condition of a rule. Atoms and the results of calls bind variables; the other goals only read them. */
public sealed interface Goal {
    /** Stands for no variable: a column that is ignored, or the result of a call that is a test. */
    int NONE = -1;

    /** The relation has the tuple. */
    record Atom(Relation relation, int[] variables) implements Goal {}

    /** The relation has no such tuple. */
    record Absent(Relation relation, int[] variables) implements Goal {}

    /** The variable is not NULL. */
    record NotNull(int variable) implements Goal {}

    /** Two variables of one domain are not NULL, and compare so. */
    record Comparison(int left, Operator operator, int right) implements Goal {}

    /**
     * The database's function gives the result on the arguments. With no result it is a test, which holds if the
     * function gives anything but 0. With no arguments it is a constant.
     */
    record Call(int function, String text, int[] arguments, int result) implements Goal {}

    /** How a comparison relates its sides. */
    enum Operator {
        LESS,
        LESS_OR_EQUAL,
        DIFFERENT
    }
}
