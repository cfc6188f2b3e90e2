package org.h2prob.lineage.internal.normal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;

/** A rule while views are unfolded into it. A view's head may repeat a variable, which makes two of ours one. */
final class Draft {
    private final int[] head;
    private final List<Goal> goals;
    private final IntArrayList domains;

    /** A union-find forest of the variables. */
    private final IntArrayList parents;

    /** Starts with the head and variables of a rule, and none of its goals. */
    Draft(Rule rule) {
        head = rule.head();
        goals = new ArrayList<>();
        domains = new IntArrayList(rule.domains());
        parents = IntArrayList.toList(IntStream.range(0, domains.size()));
    }

    private Draft(Draft other) {
        head = other.head;
        goals = new ArrayList<>(other.goals);
        domains = other.domains.clone();
        parents = other.parents.clone();
    }

    int goalCount() {
        return goals.size();
    }

    void add(Goal goal) {
        goals.add(goal);
    }

    /** Returns a copy that also has the goals of a rule, whose head stands for the given variables. */
    Draft with(Rule inner, int[] variables) {
        Draft copy = new Draft(this);
        int offset = domains.size();
        for (int domain : inner.domains()) {
            copy.parents.add(copy.domains.size());
            copy.domains.add(domain);
        }
        for (int column = 0; column < variables.length; column++) {
            copy.parents.set(copy.find(offset + inner.head()[column]), copy.find(variables[column]));
        }
        inner.goals().forEach(goal -> copy.add(goal.rename(variable -> offset + variable)));
        return copy;
    }

    Rule toRule() {
        return new Rule(
                Arrays.stream(head).map(this::find).toArray(),
                goals.stream().map(goal -> goal.rename(this::find)).toList(),
                domains.toIntArray());
    }

    private int find(int variable) {
        int root = variable;
        while (parents.getInt(root) != root) {
            root = parents.getInt(root);
        }
        return root;
    }
}
