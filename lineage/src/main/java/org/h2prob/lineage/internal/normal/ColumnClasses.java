package org.h2prob.lineage.internal.normal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;

/**
 * Groups the variables of a query by the base columns that they join or compare.
 *
 * <p>A vertex of the instance graph is a value within one class. So order 7 and customer 7 are two vertices, while a
 * node is one vertex whichever end of an edge it is at.
 */
public final class ColumnClasses {
    private record BaseColumn(int table, int origin) {}

    private record ViewColumn(Relation relation, int column) {}

    /** A variable of a rule, which is named by its view and its position there. */
    private record Variable(View view, int rule, int variable) {}

    private final Partition<Record> joined = new Partition<>();
    private final Set<View> visited = new HashSet<>();
    private final Set<Scan> uncertainScans = new LinkedHashSet<>();

    private ColumnClasses() {}

    /** Returns, for each rule of a view, the class of each variable. Classes are numbered from 0. */
    public static int[][] of(View query) {
        ColumnClasses classes = new ColumnClasses();
        classes.visit(query);
        Map<Record, Integer> numbers = new HashMap<>();
        int[][] result = new int[query.rules().size()][];
        for (int rule = 0; rule < result.length; rule++) {
            result[rule] = new int[query.rules().get(rule).domains().length];
            for (int variable = 0; variable < result[rule].length; variable++) {
                Record root = classes.joined.find(new Variable(query, rule, variable));
                result[rule][variable] = numbers.computeIfAbsent(root, key -> numbers.size());
            }
        }
        return result;
    }

    /** Returns the class of each column of each uncertain scan, or {@link Goal#NONE} for a column that is not used. */
    public static Map<Scan, int[]> ofScans(View query) {
        ColumnClasses classes = new ColumnClasses();
        classes.visit(query);
        Map<Record, Integer> numbers = new HashMap<>();
        Map<Scan, int[]> result = new LinkedHashMap<>();
        for (Scan scan : classes.uncertainScans) {
            int[] columns = new int[scan.arity()];
            for (int column = 0; column < columns.length; column++) {
                Record base = new BaseColumn(scan.table(), scan.origin(column));
                boolean used = classes.joined.members().contains(base);
                columns[column] =
                        used ? numbers.computeIfAbsent(classes.joined.find(base), key -> numbers.size()) : Goal.NONE;
            }
            result.put(scan, columns);
        }
        return result;
    }

    private void visit(View view) {
        if (!visited.add(view)) {
            return;
        }
        for (int i = 0; i < view.rules().size(); i++) {
            Rule rule = view.rules().get(i);
            link(view, i, view, rule.head());
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Reading reading) {
                    link(view, i, reading.relation(), reading.variables());
                } else if (goal instanceof Goal.Comparison comparison) {
                    joined.unite(new Variable(view, i, comparison.left()), new Variable(view, i, comparison.right()));
                }
            }
        }
    }

    private void visit(GroupedRelation groups) {
        visit(groups.rows());
        for (int column = 0; column < groups.arity(); column++) {
            if (groups.source(column) != Goal.NONE) {
                joined.unite(new ViewColumn(groups.rows(), groups.source(column)), new ViewColumn(groups, column));
            }
        }
    }

    private void visit(Recursion recursion) {
        visit(recursion.seed());
        visit(recursion.step());
        for (int column = 0; column < recursion.arity(); column++) {
            for (Relation part : List.of(recursion.self(), recursion.seed(), recursion.step())) {
                joined.unite(new ViewColumn(part, column), new ViewColumn(recursion, column));
            }
        }
    }

    private void link(View view, int rule, Relation relation, int[] variables) {
        if (relation instanceof View inner) {
            visit(inner);
        } else if (relation instanceof Recursion recursion) {
            visit(recursion);
        } else if (relation instanceof GroupedRelation groups) {
            visit(groups);
        } else if (relation instanceof Scan scan && scan.table() != Scan.CERTAIN) {
            uncertainScans.add(scan);
        }
        for (int column = 0; column < variables.length; column++) {
            if (variables[column] != Goal.NONE) {
                joined.unite(
                        new Variable(view, rule, variables[column]),
                        relation instanceof Scan scan && scan.table() != Scan.CERTAIN
                                ? new BaseColumn(scan.table(), scan.origin(column))
                                : new ViewColumn(relation, column));
            }
        }
    }
}
