package org.h2prob.lineage.internal.normal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;

/**
 * Finds the {@link Shape} of a query in normal form. Its answer columns count as constants.
 *
 * <p>A rule is hierarchical if the sets of atoms of any two variables are nested or disjoint. Where one is strictly
 * larger, a table with both variables must be sorted by that column first. Where they are equal, all the rule's tables
 * must agree on which comes first. An inversion is a chain of such agreements between two opposite demands (Jha and
 * Suciu, "Knowledge compilation meets database theory"). A call between rows counts as one more atom.
 */
public final class Hierarchy {
    /** The claim that one column of a table is sorted before another. */
    private record Before(int table, int first, int second) {
        Before opposite() {
            return new Before(table, second, first);
        }
    }

    /** A scan of an uncertain table, with the variable of the rule in each of its columns. */
    private record Use(Scan scan, int[] variables) {}

    private final Partition<Before> agreeing = new Partition<>();
    private final List<Before> demands = new ArrayList<>();
    private final Map<Integer, Set<Integer>> columnsRead = new HashMap<>();

    private Hierarchy() {}

    public static Shape shapeOf(View query) {
        if (isNested(query)) {
            return Shape.NESTED;
        }
        List<Goal> goals =
                query.rules().stream().flatMap(rule -> rule.goals().stream()).toList();
        Hierarchy hierarchy = new Hierarchy();
        goals.stream().flatMap(goal -> uses(goal).stream()).forEach(hierarchy::noteColumns);
        if (!query.rules().stream().allMatch(hierarchy::add)) {
            return Shape.NOT_HIERARCHICAL;
        }
        if (hierarchy.hasInversion()) {
            return Shape.INVERSION;
        }
        return goals.stream().anyMatch(Goal.Comparison.class::isInstance) ? Shape.COMPARISONS : Shape.INVERSION_FREE;
    }

    /** Returns whether the shape is {@link Shape#NESTED}, which is far quicker to tell than any other. */
    public static boolean isNested(View query) {
        for (Rule rule : query.rules()) {
            for (Goal goal : rule.goals()) {
                if (!isFlat(goal)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean isFlat(Goal goal) {
        if (goal instanceof Goal.Atom atom) {
            return atom.relation() instanceof Scan || (atom.relation() instanceof View view && view.isUnionOfScans());
        }
        return !(goal instanceof Goal.Absent);
    }

    private static List<Use> uses(Goal goal) {
        if (goal instanceof Goal.Atom atom && atom.relation() instanceof Scan scan) {
            return scan.table() == Scan.CERTAIN ? List.of() : List.of(new Use(scan, atom.variables()));
        }
        List<Use> uses = new ArrayList<>();
        if (goal instanceof Goal.Atom atom && atom.relation() instanceof View view) {
            for (Rule rule : view.rules()) {
                int[] outer = new int[rule.domains().length];
                Arrays.fill(outer, Goal.NONE);
                for (int column = 0; column < view.arity(); column++) {
                    outer[rule.head()[column]] = atom.variables()[column];
                }
                rule.goals().forEach(inner -> uses.addAll(uses(inner.rename(variable -> outer[variable]))));
            }
        }
        return uses;
    }

    private void noteColumns(Use use) {
        Set<Integer> columns = columnsRead.computeIfAbsent(use.scan.table(), table -> new TreeSet<>());
        for (int column = 0; column < use.variables.length; column++) {
            columns.add(use.scan.origin(column));
        }
    }

    /** Takes in the demands of a rule, and returns whether it is hierarchical. */
    private boolean add(Rule rule) {
        BitSet[] atoms = atomsOfVariables(rule);
        for (BitSet a : atoms) {
            for (BitSet b : atoms) {
                if (a.intersects(b) && !contains(a, b) && !contains(b, a)) {
                    return false;
                }
            }
        }
        Map<List<Integer>, Before> firstSeen = new HashMap<>();
        rule.goals().stream().flatMap(goal -> uses(goal).stream()).forEach(use -> add(use, atoms, firstSeen));
        return true;
    }

    private void add(Use use, BitSet[] atoms, Map<List<Integer>, Before> firstSeen) {
        Map<Integer, Integer> variableOfOrigin = new HashMap<>();
        for (int column = 0; column < use.variables.length; column++) {
            variableOfOrigin.merge(use.scan.origin(column), use.variables[column], Math::max);
        }
        variableOfOrigin.forEach((origin, x) -> {
            for (int other : columnsRead.getOrDefault(use.scan.table(), Set.of())) {
                int y = variableOfOrigin.getOrDefault(other, Goal.NONE);
                if (x == Goal.NONE || x == y || atoms[x].cardinality() < 2 || (y != Goal.NONE && atoms[y].isEmpty())) {
                    continue;
                }
                Before before = new Before(use.scan.table(), origin, other);
                if (y == Goal.NONE || !contains(atoms[y], atoms[x])) {
                    demands.add(before);
                } else if (atoms[x].equals(atoms[y])) {
                    agreeing.unite(before, firstSeen.computeIfAbsent(List.of(x, y), pair -> before));
                }
            }
        });
    }

    /** Returns the goals that join on each variable; none for one that is fixed by the answer or by a constant. */
    private static BitSet[] atomsOfVariables(Rule rule) {
        BitSet fixed = new BitSet();
        Arrays.stream(rule.head()).forEach(fixed::set);
        BitSet[] atoms = new BitSet[rule.domains().length];
        Arrays.setAll(atoms, variable -> new BitSet());
        for (int i = 0; i < rule.goals().size(); i++) {
            Goal goal = rule.goals().get(i);
            if (goal instanceof Goal.Call call && call.arguments().length == 0 && call.result() != Goal.NONE) {
                fixed.set(call.result());
            }
            for (int variable : goal.variables()) {
                if (variable != Goal.NONE && (goal instanceof Goal.Atom || goal instanceof Goal.Call)) {
                    atoms[variable].set(i);
                }
            }
        }
        fixed.stream().forEach(variable -> atoms[variable].clear());
        return atoms;
    }

    private boolean hasInversion() {
        Set<Before> demanded = demands.stream().map(agreeing::find).collect(Collectors.toSet());
        return demands.stream().anyMatch(before -> demanded.contains(agreeing.find(before.opposite())))
                || agreeing.members().stream()
                        .anyMatch(before -> agreeing.find(before).equals(agreeing.find(before.opposite())));
    }

    private static boolean contains(BitSet outer, BitSet inner) {
        return inner.stream().allMatch(outer::get);
    }
}
