package org.h2prob.lineage.internal.route.lifted.logic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * An atom of a conjunctive query.
 *
 * @param variables that of each column, or {@link #FIXED} where a separator stood
 * @param fixed the columns in which separators stood, outermost first
 */
public record Subgoal(int relation, List<Integer> variables, List<Integer> fixed) {
    static final int FIXED = -1;

    public static Subgoal of(int relation, int[] variables) {
        return new Subgoal(relation, Arrays.stream(variables).boxed().toList(), List.of());
    }

    public int arity() {
        return variables.size();
    }

    public int variable(int column) {
        return variables.get(column);
    }

    boolean isGround() {
        return fixed.size() == variables.size();
    }

    /** Returns the atom with a constant in the place of a variable that it has once. */
    Subgoal fixing(int variable) {
        List<Integer> columns = new ArrayList<>(fixed);
        columns.add(variables.indexOf(variable));
        return new Subgoal(relation, renamed(other -> other == variable ? FIXED : other).variables, columns);
    }

    Subgoal renamed(IntUnaryOperator renaming) {
        return new Subgoal(
                relation,
                variables.stream()
                        .map(variable -> variable == FIXED ? FIXED : renaming.applyAsInt(variable))
                        .toList(),
                fixed);
    }

    /** Returns a number above all variables of some atoms. */
    public static int variableBound(List<Subgoal> subgoals) {
        int bound = 0;
        for (Subgoal subgoal : subgoals) {
            for (int variable : subgoal.variables) {
                bound = Math.max(bound, variable + 1);
            }
        }
        return bound;
    }
}
