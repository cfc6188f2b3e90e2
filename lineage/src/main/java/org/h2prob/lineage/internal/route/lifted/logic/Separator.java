package org.h2prob.lineage.internal.route.lifted.logic;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds a variable of each component that is in all its atoms, and for each relation always in the same column. Different
 * values of it then read different facts.
 */
final class Separator {
    private Separator() {}

    /**
     * Returns the variable of each component, or null if there is no separator.
     *
     * @param components cannot be split into groups that share no relation
     */
    static @Nullable Map<Sentence, Integer> of(Set<Sentence> components) {
        Sentence first = components.iterator().next();
        for (int variable : first.subgoals().get(0).variables()) {
            Map<Sentence, Integer> separator = variable == Subgoal.FIXED ? null : from(first, variable, components);
            if (separator != null) {
                return separator;
            }
        }
        return null;
    }

    /** The variable of one component settles a column of each of its relations, and those settle other components. */
    private static @Nullable Map<Sentence, Integer> from(Sentence first, int root, Set<Sentence> components) {
        Map<Sentence, Integer> variables = new HashMap<>(Map.of(first, root));
        Map<Integer, Integer> columns = new HashMap<>();
        for (Deque<Sentence> queue = new ArrayDeque<>(List.of(first)); !queue.isEmpty(); ) {
            Sentence component = queue.remove();
            Integer variable = variables.get(component);
            for (Subgoal subgoal : component.subgoals()) {
                int column = subgoal.variables().indexOf(variable);
                if (Collections.frequency(subgoal.variables(), variable) != 1
                        || columns.computeIfAbsent(subgoal.relation(), relation -> column) != column) {
                    return null;
                }
            }
            for (Sentence other : components) {
                for (Subgoal subgoal : other.subgoals()) {
                    Integer column = columns.get(subgoal.relation());
                    if (column != null && variables.putIfAbsent(other, subgoal.variable(column)) == null) {
                        queue.add(other);
                    }
                }
            }
        }
        return variables;
    }
}
