package org.h2prob.lineage.internal.normal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;

/** Drops from a rule the calls and the columns of atoms that nothing reads, and numbers the remaining variables. */
final class Pruning {
    private Pruning() {}

    static Rule prune(Rule rule) {
        List<Goal> goals = new ArrayList<>();
        Set<Goal> seen = new HashSet<>();
        for (Goal goal : rule.goals()) {
            if (seen.add(goal)) {
                goals.add(goal);
            }
        }
        while (true) {
            int[] uses = countUses(rule, goals);
            if (!goals.removeIf(
                    goal -> goal instanceof Goal.Call call && call.result() != Goal.NONE && uses[call.result()] == 1)) {
                return renumber(rule, goals, uses);
            }
        }
    }

    private static int[] countUses(Rule rule, List<Goal> goals) {
        int[] uses = new int[rule.domains().length];
        for (int variable : rule.head()) {
            uses[variable] += 2;
        }
        for (Goal goal : goals) {
            for (int variable : goal.variables()) {
                if (variable != Goal.NONE) {
                    uses[variable]++;
                }
            }
        }
        return uses;
    }

    private static Rule renumber(Rule rule, List<Goal> goals, int[] uses) {
        int[] numbers = new int[uses.length];
        IntArrayList domains = new IntArrayList();
        for (int variable = 0; variable < uses.length; variable++) {
            numbers[variable] = uses[variable] > 1 ? domains.size() : Goal.NONE;
            if (uses[variable] > 1) {
                domains.add(rule.domains()[variable]);
            }
        }
        return new Rule(
                Arrays.stream(rule.head()).map(variable -> numbers[variable]).toArray(),
                goals.stream()
                        .map(goal -> goal.rename(variable -> numbers[variable]))
                        .toList(),
                domains.toIntArray());
    }
}
