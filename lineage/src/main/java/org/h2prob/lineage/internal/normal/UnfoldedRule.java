package org.h2prob.lineage.internal.normal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;

/** A rule while views are unfolded into it. A view's head may repeat a variable, which makes two of ours one. */
public final class UnfoldedRule {
    private final int[] head;
    private final List<Goal> goals;
    private final IntArrayList domains;

    private final DisjointSets classes;

    /** Starts with the head and variables of a rule, and none of its goals. */
    public UnfoldedRule(Rule rule) {
        head = rule.head();
        goals = new ArrayList<>();
        domains = new IntArrayList(rule.domains());
        classes = new DisjointSets();
        domains.forEach(domain -> classes.add());
    }

    private UnfoldedRule(UnfoldedRule other) {
        head = other.head;
        goals = new ArrayList<>(other.goals);
        domains = other.domains.clone();
        classes = other.classes.copy();
    }

    int goalCount() {
        return goals.size();
    }

    public void add(Goal goal) {
        goals.add(goal);
    }

    /** Returns a copy that also has the goals of a rule, whose head stands for the given variables. */
    public UnfoldedRule with(Rule inner, int[] variables) {
        UnfoldedRule copy = new UnfoldedRule(this);
        int offset = domains.size();
        for (int domain : inner.domains()) {
            copy.classes.add();
            copy.domains.add(domain);
        }
        for (int column = 0; column < variables.length; column++) {
            if (variables[column] != Goal.NONE) {
                copy.classes.unite(offset + inner.head()[column], variables[column]);
            }
        }
        inner.goals().forEach(goal -> copy.add(goal.rename(variable -> offset + variable)));
        return copy;
    }

    public Rule toRule() {
        return new Rule(
                Arrays.stream(head).map(classes::leader).toArray(),
                goals.stream().map(goal -> goal.rename(classes::leader)).toList(),
                domains.toIntArray());
    }
}
