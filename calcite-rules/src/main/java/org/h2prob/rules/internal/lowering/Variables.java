package org.h2prob.rules.internal.lowering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;

/** The variables of a rule in the making, in classes that its equalities merge. */
final class Variables {
    private final DisjointSets classes = new DisjointSets();
    private final List<Integer> domains = new ArrayList<>();

    int add(int domain) {
        domains.add(domain);
        return classes.add();
    }

    void unify(int first, int second) {
        classes.unite(first, second);
    }

    /** Returns the rule that has one variable for each class, numbered in the order of first use. */
    Rule rule(int[] head, List<Goal> goals) {
        Map<Integer, Integer> numbers = new LinkedHashMap<>();
        IntUnaryOperator rename = old -> numbers.computeIfAbsent(classes.leader(old), key -> numbers.size());
        int[] renamedHead = Arrays.stream(head).map(rename).toArray();
        List<Goal> renamed =
                goals.stream().map(goal -> goal.rename(rename)).distinct().toList();
        return new Rule(
                renamedHead,
                renamed,
                numbers.keySet().stream().mapToInt(domains::get).toArray());
    }
}
