package org.h2prob.rules.internal.lowering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;

/** The variables of a rule in the making, in classes that its equalities merge. */
final class Variables {
    private final List<Integer> parents = new ArrayList<>();
    private final List<Integer> domains = new ArrayList<>();

    int add(int domain) {
        parents.add(parents.size());
        domains.add(domain);
        return parents.size() - 1;
    }

    void unify(int first, int second) {
        parents.set(find(first), find(second));
    }

    private int find(int variable) {
        int root = variable;
        while (parents.get(root) != root) {
            root = parents.get(root);
        }
        return root;
    }

    /** Returns the rule that has one variable for each class, numbered in the order of first use. */
    Rule rule(int[] head, List<Goal> goals) {
        Map<Integer, Integer> numbers = new LinkedHashMap<>();
        IntUnaryOperator rename =
                old -> old == Goal.NONE ? old : numbers.computeIfAbsent(find(old), key -> numbers.size());
        int[] renamedHead = rename(head, rename);
        List<Goal> renamed =
                goals.stream().map(goal -> rename(goal, rename)).distinct().toList();
        return new Rule(
                renamedHead,
                renamed,
                numbers.keySet().stream().mapToInt(domains::get).toArray());
    }

    private static Goal rename(Goal goal, IntUnaryOperator rename) {
        if (goal instanceof Goal.Atom atom) {
            return new Goal.Atom(atom.relation(), rename(atom.variables(), rename));
        }
        if (goal instanceof Goal.Absent absent) {
            return new Goal.Absent(absent.relation(), rename(absent.variables(), rename));
        }
        if (goal instanceof Goal.NotNull notNull) {
            return new Goal.NotNull(rename.applyAsInt(notNull.variable()));
        }
        if (goal instanceof Goal.Comparison comparison) {
            return new Goal.Comparison(
                    rename.applyAsInt(comparison.left()), comparison.operator(), rename.applyAsInt(comparison.right()));
        }
        Goal.Call call = (Goal.Call) goal;
        return new Goal.Call(
                call.function(), call.text(), rename(call.arguments(), rename), rename.applyAsInt(call.result()));
    }

    private static int[] rename(int[] variables, IntUnaryOperator rename) {
        return Arrays.stream(variables).map(rename).toArray();
    }
}
