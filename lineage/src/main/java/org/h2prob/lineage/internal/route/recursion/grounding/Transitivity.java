package org.h2prob.lineage.internal.route.recursion.grounding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.lineage.internal.normal.Normaliser;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;
import org.jspecify.annotations.Nullable;

/**
 * Makes the transitive rule linear. Composition is associative, so a path can as well be built one seed at a time:
 *
 * <pre>
 * t(x, z) :- t(x, y), t(y, z)     becomes     t(x, z) :- t(x, y), seed(y, z)
 * </pre>
 *
 * An end may have several columns, and other columns may say which graph a pair is in. If there is also the symmetric rule t(y, x) :- t(x, y),
 * it is applied to the seeds once and for all.
 */
record Transitivity(View seed, View step) {
    /** Takes views in normal form. Returns null unless the steps are the transitive rule, and perhaps the symmetric one. */
    static @Nullable Transitivity of(Recursion.Self self, View seed, View step) {
        List<Rule> compositions = step.rules().stream()
                .filter(rule -> atoms(rule, self).size() == 2)
                .toList();
        if (compositions.size() != 1) {
            return null;
        }
        Rule rule = compositions.get(0);
        List<Goal.Atom> atoms = atoms(rule, self);
        // The first column is the one that is most often asked for, so it should be one that the linear rule copies.
        int leftmost = IntStream.range(0, self.arity())
                .filter(column ->
                        atoms.get(0).variables()[column] != atoms.get(1).variables()[column])
                .findFirst()
                .orElse(0);
        int first = atoms.get(0).variables()[leftmost] == rule.head()[leftmost] ? 0 : 1;
        int[] mirror =
                mirror(rule, atoms.get(first).variables(), atoms.get(1 - first).variables());
        if (mirror == null
                || !step.rules().stream().allMatch(other -> other.equals(rule) || isSymmetry(other, self, mirror))) {
            return null;
        }
        View links = step.rules().size() == 1 ? seed : withMirrorImages(seed, mirror);
        List<Goal> goals = rule.goals().stream()
                .map(goal -> goal.equals(atoms.get(1 - first)) ? new Goal.Atom(links, goal.variables()) : goal)
                .toList();
        return new Transitivity(
                links,
                Normaliser.normalise(new View(step.domains(), List.of(new Rule(rule.head(), goals, rule.domains())))));
    }

    private static List<Goal.Atom> atoms(Rule rule, Recursion.Self self) {
        return rule.goals().stream()
                .filter(goal ->
                        goal instanceof Goal.Atom atom && atom.relation().equals(self))
                .map(Goal.Atom.class::cast)
                .toList();
    }

    /** Returns for each column the one at the other end of a pair, or itself if it names the graph; or null if this is no composition. */
    private static int @Nullable [] mirror(Rule rule, int[] left, int[] right) {
        int[] head = rule.head();
        if (!areDistinct(head) || !areDistinct(left) || !areDistinct(right)) {
            return null;
        }
        int[] mirror = new int[head.length];
        for (int column = 0; column < head.length; column++) {
            boolean isStart = head[column] == left[column];
            boolean isEnd = head[column] == right[column];
            mirror[column] = isStart && isEnd
                    ? column
                    : isStart ? indexOf(left, right[column]) : isEnd ? indexOf(right, left[column]) : -1;
        }
        for (int column = 0; column < head.length; column++) {
            int other = mirror[column];
            if (other < 0
                    || mirror[other] != column
                    || (other != column && (head[column] == left[column]) == (head[other] == left[other]))) {
                return null;
            }
        }
        int[] ends = IntStream.range(0, head.length)
                .filter(column -> mirror[column] != column)
                .map(column -> head[column])
                .toArray();
        long atoms = rule.goals().stream().filter(Goal.Atom.class::isInstance).count();
        // A pair with NULL is never different, so such pairs must not be needed in the middle of a path.
        boolean mayJoinNulls = rule.goals().stream()
                .noneMatch(goal -> goal instanceof Goal.NotNull notNull && indexOf(head, notNull.variable()) < 0);
        return atoms == 2
                        && !(mayJoinNulls && rule.goals().stream().anyMatch(Goal.Comparison.class::isInstance))
                        && rule.goals().stream().allMatch(goal -> keepsAssociativity(goal, ends))
                ? mirror
                : null;
    }

    /** Leaving out the pairs (x, x) changes no other pair, since a shortest path has no loop. */
    private static boolean keepsAssociativity(Goal goal, int[] ends) {
        return goal instanceof Goal.Atom
                || (goal instanceof Goal.NotNull notNull && indexOf(ends, notNull.variable()) < 0)
                || (goal instanceof Goal.Comparison comparison
                        && comparison.operator() == Goal.Operator.DIFFERENT
                        && ends.length == 2
                        && indexOf(ends, comparison.left()) + indexOf(ends, comparison.right()) == 1);
    }

    private static boolean isSymmetry(Rule rule, Recursion.Self self, int[] mirror) {
        if (rule.goals().size() != 1 || atoms(rule, self).isEmpty() || !areDistinct(rule.head())) {
            return false;
        }
        int[] read = rule.goals().get(0).variables();
        return IntStream.range(0, mirror.length).allMatch(column -> rule.head()[column] == read[mirror[column]]);
    }

    private static View withMirrorImages(View seed, int[] mirror) {
        List<Rule> rules = new ArrayList<>(seed.rules());
        for (Rule rule : seed.rules()) {
            rules.add(new Rule(
                    Arrays.stream(mirror).map(column -> rule.head()[column]).toArray(), rule.goals(), rule.domains()));
        }
        return new View(seed.domains(), rules);
    }

    private static boolean areDistinct(int[] variables) {
        return Arrays.stream(variables)
                        .filter(variable -> variable != Goal.NONE)
                        .distinct()
                        .count()
                == variables.length;
    }

    private static int indexOf(int[] values, int value) {
        return IntArrayList.wrap(values).indexOf(value);
    }
}
