package org.h2prob.compiler.internal.cnf.pswidth;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.cnf.structure.Occurrences;
import org.jspecify.annotations.Nullable;

/**
 * Finds a disjoint branches decomposition: a rooted tree of the clauses in which those of each variable form a downward
 * path (Capelli, section 2.2.3 and Algorithm 3).
 *
 * <p>Below a placed clause, the clauses of one of its variables form a path. Each component of what remains hangs from
 * one clause of that path, so all variables that it shares with the path must end there. That is conditions 2 to 4 of
 * Theorem 2.11. Every clause is tried as the root, and a try takes time about quadratic in the formula.
 */
public final class DisjointBranches {
    static final int ROOT = -1;
    private static final int UNPLACED = -2;

    private final Cnf cnf;
    private final Occurrences occurrences;
    private final int[] parents;
    private final int[] clauseVisits;
    private final int[] variableVisits;
    private final Budget budget;
    private int visit;

    /** Connected clauses that are not yet placed, with their variables. */
    private record Component(int[] clauses, int[] variables) {}

    private record Task(Component component, int parent) {}

    private DisjointBranches(Cnf cnf, Budget budget) {
        this.cnf = cnf;
        this.budget = budget;
        occurrences = new Occurrences(cnf, budget);
        parents = budget.ints(cnf.clauseCount());
        clauseVisits = budget.ints(cnf.clauseCount());
        variableVisits = budget.ints(cnf.variableCount());
        budget.reserve(128L * cnf.size());
        Arrays.fill(parents, UNPLACED);
    }

    /** Returns the parent of each clause, with a {@link #ROOT} for each component, or null if there is no such tree. */
    public static int @Nullable [] decompose(Cnf cnf, Budget budget) {
        try (Budget scope = budget.scope()) {
            DisjointBranches search = new DisjointBranches(cnf, scope);
            for (Component component :
                    search.split(IntStream.range(0, cnf.clauseCount()).toArray())) {
                if (Arrays.stream(component.clauses).noneMatch(root -> search.placeUnder(root, component))) {
                    return null;
                }
            }
            return search.parents;
        }
    }

    /**
     * Returns a branch decomposition of MIM-width at most 2, and so of PS-width at most about the square of the number
     * of clauses, by hanging each variable from its lowest clause (Capelli, Lemma 2.26 and Theorem 2.19).
     */
    public static Vtree branchDecomposition(Cnf cnf, int[] clauseParents, Budget budget) {
        int variables = cnf.variableCount();
        Occurrences occurrences = new Occurrences(cnf, budget);
        int[] parents = budget.ints((long) variables + cnf.clauseCount());
        int[] continuedFor = budget.ints(cnf.clauseCount());
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            parents[variables + clause] = clauseParents[clause] == ROOT ? ROOT : variables + clauseParents[clause];
        }
        for (int variable = 0; variable < variables; variable++) {
            for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                if (clauseParents[occurrences.clause(i)] != ROOT) {
                    continuedFor[clauseParents[occurrences.clause(i)]] = variable + 1;
                }
            }
            for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                if (continuedFor[occurrences.clause(i)] != variable + 1) {
                    parents[variable] = variables + occurrences.clause(i);
                }
            }
        }
        return BranchDecompositions.ofForest(parents, budget);
    }

    private boolean placeUnder(int root, Component whole) {
        for (int clause : whole.clauses) {
            parents[clause] = clause == root ? ROOT : UNPLACED;
        }
        ArrayDeque<Task> tasks = new ArrayDeque<>();
        split(whole.clauses).forEach(component -> tasks.add(new Task(component, root)));
        while (!tasks.isEmpty()) {
            if (!placePath(tasks.removeFirst(), tasks)) {
                return false;
            }
        }
        return true;
    }

    /** Places the clauses of one variable that the component shares with its parent, and queues what hangs from them. */
    private boolean placePath(Task task, ArrayDeque<Task> tasks) {
        int shared = Arrays.stream(task.component.variables)
                .filter(variable -> holds(task.parent, variable))
                .findFirst()
                .orElseThrow();
        IntArrayList rows = IntArrayList.of(task.parent);
        for (int clause : task.component.clauses) {
            if (holds(clause, shared)) {
                rows.add(clause);
                parents[clause] = task.parent;
            }
        }
        Map<Integer, IntArrayList> rowsOf = rowsOfVariables(rows);
        List<JoinPath.Span> spans = new ArrayList<>();
        rowsOf.values().forEach(set -> spans.add(new JoinPath.Span(set.toIntArray(), set.toIntArray())));
        List<Component> hanging = split(task.component.clauses);
        List<int[]> suffixes = new ArrayList<>();
        for (Component component : hanging) {
            List<int[]> sets = Arrays.stream(component.variables)
                    .mapToObj(rowsOf::get)
                    .filter(Objects::nonNull)
                    .map(IntArrayList::toIntArray)
                    .toList();
            int[] suffix = Collections.min(sets, Comparator.comparingInt(set -> set.length));
            for (int[] set : sets) {
                if (Arrays.stream(suffix).anyMatch(row -> Arrays.binarySearch(set, row) < 0)) {
                    return false;
                }
                spans.add(new JoinPath.Span(set, suffix));
            }
            suffixes.add(suffix);
        }
        int[] path = JoinPath.find(rows.size(), spans, budget);
        if (path == null) {
            return false;
        }
        int[] depths = new int[path.length];
        for (int depth = 1; depth < path.length; depth++) {
            depths[path[depth]] = depth;
            parents[rows.getInt(path[depth])] = rows.getInt(path[depth - 1]);
        }
        for (int i = 0; i < hanging.size(); i++) {
            int lowest =
                    Arrays.stream(suffixes.get(i)).map(row -> depths[row]).max().orElseThrow();
            tasks.add(new Task(hanging.get(i), rows.getInt(path[lowest])));
        }
        return true;
    }

    private Map<Integer, IntArrayList> rowsOfVariables(IntArrayList rows) {
        Map<Integer, IntArrayList> rowsOf = new LinkedHashMap<>();
        for (int row = 0; row < rows.size(); row++) {
            for (int literal : cnf.clause(rows.getInt(row))) {
                rowsOf.computeIfAbsent(Cnf.variable(literal), variable -> new IntArrayList(2))
                        .add(row);
            }
        }
        return rowsOf;
    }

    private boolean holds(int clause, int variable) {
        return cnf.contains(clause, Cnf.positive(variable)) || cnf.contains(clause, Cnf.negative(variable));
    }

    /** Returns the components of those clauses that are not placed. */
    private List<Component> split(int[] clauses) {
        budget.check();
        visit++;
        List<Component> components = new ArrayList<>();
        for (int seed : clauses) {
            IntArrayList members = new IntArrayList();
            IntArrayList variables = new IntArrayList();
            reach(seed, members);
            for (int next = 0; next < members.size(); next++) {
                for (int i = 0; i < cnf.length(members.getInt(next)); i++) {
                    int variable = Cnf.variable(cnf.literal(members.getInt(next), i));
                    if (variableVisits[variable] != visit) {
                        variableVisits[variable] = visit;
                        variables.add(variable);
                        for (int j = occurrences.start(variable); j < occurrences.end(variable); j++) {
                            reach(occurrences.clause(j), members);
                        }
                    }
                }
            }
            if (!members.isEmpty()) {
                components.add(new Component(members.toIntArray(), variables.toIntArray()));
            }
        }
        return components;
    }

    private void reach(int clause, IntArrayList members) {
        if (parents[clause] == UNPLACED && clauseVisits[clause] != visit) {
            clauseVisits[clause] = visit;
            members.add(clause);
        }
    }
}
