package org.h2prob.lineage.internal.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;

/** Evaluates the query form in one world by nested loops, straight from its definition. */
public final class NaiveEvaluator {
    private static final int UNBOUND = -1;

    private final MemoryDatabase database;
    private final IntPredicate isPresent;
    private final Map<Relation, Set<List<Integer>>> known = new HashMap<>();

    private NaiveEvaluator(MemoryDatabase database, IntPredicate isPresent) {
        this.database = database;
        this.isPresent = isPresent;
    }

    /** Returns the answers in the world of the given facts. */
    public static Set<List<Integer>> answers(View query, MemoryDatabase database, IntPredicate isPresent) {
        int[] unbound = new int[query.arity()];
        Arrays.fill(unbound, UNBOUND);
        return new NaiveEvaluator(database, isPresent).tuples(query, unbound);
    }

    /** Returns each possible answer with its probability, from all worlds. */
    public static Map<List<Integer>, Double> probabilities(View query, MemoryDatabase database) {
        Map<List<Integer>, Double> sums = new HashMap<>();
        worlds(database)
                .forEach((world, probability) -> answers(query, database, holdsIn(world))
                        .forEach(answer -> sums.merge(answer, probability, Double::sum)));
        return sums;
    }

    /** Returns the worlds of probability above 0, as bit masks of facts. */
    public static Map<Integer, Double> worlds(MemoryDatabase database) {
        Distribution distribution = database.distribution();
        Map<Integer, Double> worlds = new TreeMap<>();
        for (int world = 0; world < 1 << distribution.factCount(); world++) {
            double probability = 1;
            int[] present = new int[distribution.rests().length];
            for (int fact = 0; fact < distribution.factCount(); fact++) {
                int block = distribution.blocks() == null
                        ? Distribution.NO_BLOCK
                        : distribution.blocks()[fact];
                double p = distribution.probabilities()[fact];
                if (!holdsIn(world).test(fact)) {
                    probability *= block == Distribution.NO_BLOCK ? 1 - p : 1;
                } else {
                    probability *= block == Distribution.NO_BLOCK || present[block]++ == 0 ? p : 0;
                }
            }
            for (int block = 0; block < present.length; block++) {
                probability *= present[block] == 0 ? distribution.rests()[block] : 1;
            }
            if (probability > 0) {
                worlds.put(world, probability);
            }
        }
        return worlds;
    }

    public static IntPredicate holdsIn(int world) {
        return fact -> (world >> fact & 1) != 0;
    }

    /** Returns the values of one row of some columns. */
    public static List<Integer> tuple(int[][] columns, int row) {
        return Arrays.stream(columns).map(column -> column[row]).toList();
    }

    /** Returns at least the tuples that agree with the bound values. */
    private Set<List<Integer>> tuples(Relation relation, int[] bound) {
        if (known.containsKey(relation)) {
            return known.get(relation);
        }
        Set<List<Integer>> tuples = new HashSet<>();
        if (relation instanceof Scan scan) {
            Rows rows = database.read(scan);
            IntStream.range(0, rows.size())
                    .filter(row -> rows.facts() == null || isPresent.test(rows.facts()[row]))
                    .forEach(row -> tuples.add(tuple(rows.columns(), row)));
            known.put(scan, tuples);
        } else if (relation instanceof Recursion recursion) {
            known.put(recursion.self(), tuples);
            int[] unbound = new int[bound.length];
            Arrays.fill(unbound, UNBOUND);
            boolean grew = tuples.addAll(tuples(recursion.seed(), unbound));
            while (grew) {
                grew = tuples.addAll(tuples(recursion.step(), unbound));
            }
            known.put(recursion, tuples);
        } else {
            for (Rule rule : ((View) relation).rules()) {
                int[] values = new int[rule.domains().length];
                Arrays.fill(values, UNBOUND);
                match(
                        rule,
                        rule.goals(),
                        unify(values, rule.head(), Arrays.stream(bound).boxed().toList()),
                        tuples);
            }
        }
        return tuples;
    }

    private void match(Rule rule, List<Goal> goals, int[] values, Set<List<Integer>> found) {
        if (values == null) {
            return;
        }
        if (goals.isEmpty()) {
            found.add(Arrays.stream(valuesOf(rule.head(), values)).boxed().toList());
            return;
        }
        Goal next = goals.stream()
                .filter(goal -> Arrays.stream(goal.needs()).allMatch(variable -> values[variable] != UNBOUND))
                .findFirst()
                .orElseThrow();
        List<Goal> rest = new ArrayList<>(goals);
        rest.remove(next);
        int[] bound = valuesOf(next.variables(), values);
        if (next instanceof Goal.Atom atom) {
            tuples(atom.relation(), bound)
                    .forEach(tuple -> match(rule, rest, unify(values, atom.variables(), tuple), found));
        } else if (next instanceof Goal.Call call && call.result() != Goal.NONE) {
            int result = database.apply(call.function(), valuesOf(call.arguments(), values));
            match(rule, rest, unify(values, new int[] {call.result()}, List.of(result)), found);
        } else if (holds(next, bound, values)) {
            match(rule, rest, values, found);
        }
    }

    private boolean holds(Goal test, int[] bound, int[] values) {
        if (test instanceof Goal.Absent absent) {
            return tuples(absent.relation(), bound).stream()
                    .allMatch(tuple -> unify(values, absent.variables(), tuple) == null);
        }
        if (test instanceof Goal.Call call) {
            return database.apply(call.function(), valuesOf(call.arguments(), values)) != 0;
        }
        if (test instanceof Goal.Comparison comparison && bound[0] != 0 && bound[1] != 0) {
            return switch (comparison.operator()) {
                case LESS -> database.rank(bound[0]) < database.rank(bound[1]);
                case LESS_OR_EQUAL -> database.rank(bound[0]) <= database.rank(bound[1]);
                case DIFFERENT -> bound[0] != bound[1];
            };
        }
        return test instanceof Goal.NotNull && bound[0] != 0;
    }

    private static int[] valuesOf(int[] variables, int[] values) {
        return Arrays.stream(variables)
                .map(variable -> variable == Goal.NONE ? UNBOUND : values[variable])
                .toArray();
    }

    /** Returns the values with the variables bound to the tuple, or null if they disagree. */
    private static int[] unify(int[] values, int[] variables, List<Integer> tuple) {
        int[] extended = values.clone();
        for (int i = 0; i < variables.length; i++) {
            if (variables[i] != Goal.NONE && tuple.get(i) != UNBOUND) {
                if (extended[variables[i]] != UNBOUND && extended[variables[i]] != tuple.get(i)) {
                    return null;
                }
                extended[variables[i]] = tuple.get(i);
            }
        }
        return extended;
    }
}
