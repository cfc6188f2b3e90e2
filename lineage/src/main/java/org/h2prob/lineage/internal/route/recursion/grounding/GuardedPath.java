package org.h2prob.lineage.internal.route.recursion.grounding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.PathGuard;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.jspecify.annotations.Nullable;

/**
 * A column that lists the nodes so far, only so that a step can refuse to visit one again:
 *
 * <pre>
 * SELECT b, path || b FROM r JOIN link ON a = n WHERE NOT ARRAY_CONTAINS(path, b)
 * </pre>
 *
 * That derives a tuple for each simple path. But what can be reached at all can be reached on a simple path, so the same nodes come from the rules
 * without the column and its test. Those rules put each step's token in the path's place, and this class checks on the tuples that the argument holds:
 * that one token always means one node, and that the test confuses no two tokens. If it does not, the paths are listed after all.
 */
final class GuardedPath {
    private static final int BYTES_PER_PLACE = 256;

    /** The rules without the test. */
    final View rules;

    private final PathGuard guard;
    private final int column;

    /** The columns that every step copies, those that count and are not read, and those of them that nothing tests either. */
    private final int[] copied;

    private final BitSet counters;
    private final BitSet idle;
    private final Budget budget;

    /** For each value of the copied columns, the tokens that its seeds have before their last. Those are closed for good. */
    private final Map<IntList, Set<Object>> closed = new HashMap<>();

    /** The place that each token leads to, for each value of the copied columns. */
    private final Map<List<Object>, IntList> places = new HashMap<>();

    private final Set<Object> tokens = new HashSet<>();

    /** Says that the tuples have shown the test to matter. */
    static final class Matters extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Matters() {
            super(null, null, false, false);
        }
    }

    /** How one rule uses the path. */
    private record Use(Goal.Call extension, Goal.Call test, int token, PathGuard guard) {}

    private GuardedPath(View step, Recursion.Self self, BitSet read, int column, List<Use> uses, Budget budget) {
        this.column = column;
        this.budget = budget;
        guard = uses.get(0).guard;
        copied = IntStream.range(0, self.arity())
                .filter(other -> step.rules().stream().allMatch(rule -> rule.head()[other] == given(rule, self)[other]))
                .toArray();
        counters = new BitSet();
        idle = new BitSet();
        for (int other = read.nextClearBit(0); other < self.arity(); other = read.nextClearBit(other + 1)) {
            int counter = other;
            counters.set(
                    other,
                    other != column && step.rules().stream().allMatch(rule -> growth(rule, self, counter) != null));
            idle.set(
                    other,
                    counters.get(other)
                            && step.rules().stream()
                                    .allMatch(rule -> occurrences(rule, given(rule, self)[counter]) == 2
                                            && occurrences(rule, rule.head()[counter]) == 2));
        }
        List<Rule> without = new ArrayList<>();
        for (Rule rule : step.rules()) {
            Use use = uses.get(without.size());
            List<Goal> goals = new ArrayList<>(rule.goals());
            goals.removeAll(List.of(use.extension, use.test));
            int[] head = rule.head().clone();
            head[column] = use.token;
            idle.stream().forEach(counter -> {
                goals.remove(growth(rule, self, counter));
                head[counter] = given(rule, self)[counter];
            });
            without.add(new Rule(head, goals, rule.domains()));
        }
        rules = new View(step.domains(), without);
    }

    /** Returns null unless a column that the query does not read is such a path in every step. */
    static @Nullable GuardedPath of(View step, Recursion.Self self, BitSet read, Database database, Budget budget) {
        if (step.rules().isEmpty() || step.rules().stream().anyMatch(rule -> given(rule, self).length == 0)) {
            return null;
        }
        for (int column = read.nextClearBit(0); column < self.arity(); column = read.nextClearBit(column + 1)) {
            List<Use> uses = new ArrayList<>();
            for (Rule rule : step.rules()) {
                Use use = use(rule, self, column, database);
                if (use != null && (uses.isEmpty() || use.guard.equals(uses.get(0).guard))) {
                    uses.add(use);
                }
            }
            if (uses.size() == step.rules().size()) {
                return new GuardedPath(step, self, read, column, uses, budget);
            }
        }
        return null;
    }

    /** Takes the path out of a seed. */
    void admitSeed(int[] row) {
        List<Object> listed = guard.tokens(row[column]);
        require(listed != null);
        List<Object> all = Objects.requireNonNull(listed);
        Set<Object> before = Set.copyOf(all.subList(0, Math.max(0, all.size() - 1)));
        require(closed.computeIfAbsent(pick(row, copied), key -> before).equals(before));
        tokens.addAll(all);
        if (!all.isEmpty() && !before.contains(all.get(all.size() - 1))) {
            notePlace(all.get(all.size() - 1), row);
        }
        row[column] = 0;
        idle.stream().forEach(counter -> row[counter] = 0);
    }

    /** Takes the token out of what a step has derived. Returns false if the seed's own path rules the step out. */
    boolean admitStep(int[] row) {
        Object token = guard.token(row[column]);
        require(token != null);
        if (closed.getOrDefault(pick(row, copied), Set.of()).contains(token)) {
            return false;
        }
        tokens.add(token);
        notePlace(Objects.requireNonNull(token), row);
        row[column] = 0;
        return true;
    }

    /** Makes the checks that need all tuples, which are the last vertices of the graph. */
    void confirm(Digraph graph, Tuples tuples) {
        require(guard.tellsApart(tokens));
        if (counters.cardinality() > idle.cardinality()) {
            int[] columns = IntStream.range(0, rules.arity())
                    .filter(other -> !counters.get(other))
                    .toArray();
            try (Budget scope = budget.scope()) {
                require(HopLimit.holds(graph, HopLimit.places(tuples, columns, scope), scope));
            }
        }
    }

    private void notePlace(Object token, int[] row) {
        IntList place = new IntArrayList(row);
        place.set(column, 0);
        counters.stream().forEach(counter -> place.set(counter, 0));
        IntList known = places.putIfAbsent(List.of(token, pick(row, copied)), place);
        require(known == null || known.equals(place));
        budget.reserve(known == null ? BYTES_PER_PLACE : 0);
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new Matters();
        }
    }

    private static IntList pick(int[] row, int[] columns) {
        return IntArrayList.wrap(Tuples.pick(row, columns));
    }

    /** Returns the variables of a rule's own atom on the recursion, or none if it reads that through a view. */
    private static int[] given(Rule rule, Recursion.Self self) {
        return rule.goals().stream()
                .filter(goal ->
                        goal instanceof Goal.Atom atom && atom.relation().equals(self))
                .findFirst()
                .map(Goal::variables)
                .orElse(new int[0]);
    }

    /** Returns the call that makes a column from its own last value. */
    private static Goal.@Nullable Call growth(Rule rule, Recursion.Self self, int column) {
        return callsOn(rule, given(rule, self)[column])
                .filter(call -> call.result() == rule.head()[column])
                .findFirst()
                .orElse(null);
    }

    private static @Nullable Use use(Rule rule, Recursion.Self self, int column, Database database) {
        int path = given(rule, self)[column];
        Goal.Call extension = growth(rule, self, column);
        Goal.Call test = callsOn(rule, path)
                .filter(call -> call.result() == Goal.NONE)
                .findFirst()
                .orElse(null);
        if (extension == null
                || test == null
                || occurrences(rule, path) != 3
                || occurrences(rule, extension.result()) != 2) {
            return null;
        }
        int[] others = IntStream.concat(Arrays.stream(extension.arguments()), Arrays.stream(test.arguments()))
                .filter(variable -> variable != path)
                .toArray();
        boolean shareOneToken =
                extension.arguments().length == 2 && test.arguments().length == 2 && others[0] == others[1];
        PathGuard guard = shareOneToken ? database.pathGuard(extension, test, path) : null;
        return guard == null ? null : new Use(extension, test, others[0], guard);
    }

    private static Stream<Goal.Call> callsOn(Rule rule, int variable) {
        return rule.goals().stream()
                .filter(goal -> goal instanceof Goal.Call call
                        && Arrays.stream(call.arguments()).anyMatch(argument -> argument == variable))
                .map(Goal.Call.class::cast);
    }

    /** Counts the places of a variable in a rule's head and goals. */
    private static long occurrences(Rule rule, int variable) {
        return IntStream.concat(
                        Arrays.stream(rule.head()),
                        rule.goals().stream().flatMapToInt(goal -> Arrays.stream(goal.variables())))
                .filter(other -> other == variable)
                .count();
    }
}
