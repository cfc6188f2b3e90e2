package org.h2prob.lineage.internal.normal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;

/**
 * Rewrites a view so that as much of it as is sensible is one union of conjunctive queries.
 *
 * <p>In the result no column or call is computed that nothing reads, a view of one rule is part of the rules that use
 * it, and every {@link Goal.Absent} is on a view and ignores no column. A union is multiplied out only where that
 * turns it into joins: k uses of a two-way link stay k atoms, and do not become 2^k rules. Recursions stay as they are.
 *
 * <p>The limits below keep the result from growing exponentially. They depend on the query alone, and a view that stays
 * an atom means the same.
 */
public final class Normaliser {
    /** Goals: a view that would make a rule longer than this stays an atom. */
    private static final int MAX_GOALS = 128;

    /** Goals: a view with more is not copied into several readers, since each copy would make gates of its own. */
    private static final int MAX_GOALS_COPIED = 16;

    /** Goals: the same for a view without columns, whose copies would have nothing to join on. */
    private static final int MAX_CONDITIONS_COPIED = 4;

    /** Rules that a union of joins may multiply one rule into. Each of them joins its other atoms again. */
    private static final int MAX_RULES_FROM_JOINS = 16;

    /** Rules: the same for an OR between tables, which as an atom would be tested on every pair of rows. */
    private static final int MAX_RULES_FROM_CONDITIONS = 64;

    /** Rules: the same for a union that is all of its rule, so that nothing is repeated. */
    private static final int MAX_RULES_FROM_NESTED_UNION = 256;

    private record Use(Relation relation, BitSet columns) {}

    private final Map<Use, View> done = new HashMap<>();

    private final Map<GroupedRelation, GroupedRelation> grouped = new HashMap<>();

    /** How many goals read each view. */
    private final Map<Relation, Integer> readers = new HashMap<>();

    private Normaliser(View query) {
        countReaders(query);
    }

    private void countReaders(Relation relation) {
        if (relation instanceof GroupedRelation groups) {
            countReaders(groups.rows());
        }
        if (relation instanceof View view && readers.merge(view, 1, Integer::sum) == 1) {
            for (Rule rule : view.rules()) {
                for (Goal goal : rule.goals()) {
                    if (goal instanceof Goal.Reading reading) {
                        countReaders(reading.relation());
                    }
                }
            }
        }
    }

    private boolean isLargeAndShared(Relation original, View normal) {
        return readers.getOrDefault(original, 0) > 1
                && !normal.hasInputs()
                && normal.rules().stream().mapToInt(rule -> rule.goals().size()).sum()
                        > (normal.arity() == 0 ? MAX_CONDITIONS_COPIED : MAX_GOALS_COPIED);
    }

    /** Returns the normal form, with the same columns. */
    public static View normalise(View view) {
        return new Normaliser(view).project(view, allColumns(view));
    }

    /** Returns the normal form of the view without columns, which has a tuple exactly if this one does. */
    public static View normaliseBoolean(View view) {
        return new Normaliser(view).project(view, new BitSet());
    }

    private View project(Relation relation, BitSet columns) {
        Use use = new Use(relation, columns);
        View normal = done.get(use);
        if (normal == null) {
            List<Rule> rules = new ArrayList<>();
            for (Rule rule : rulesOf(relation)) {
                rules.addAll(unfold(Pruning.prune(new Rule(pick(rule.head(), columns), rule.goals(), rule.domains()))));
            }
            normal = new View(pick(relation.domains(), columns), rules);
            done.put(use, normal);
        }
        return normal;
    }

    private static List<Rule> rulesOf(Relation relation) {
        return (relation instanceof View view ? view : View.of(relation)).rules();
    }

    private List<Rule> unfold(Rule rule) {
        List<UnfoldedRule> drafts = List.of(new UnfoldedRule(rule));
        for (Goal goal : rule.goals()) {
            Goal normal = normaliseBelow(goal);
            if (normal instanceof Goal.Atom atom
                    && atom.relation() instanceof View view
                    && !isLargeAndShared(((Goal.Atom) goal).relation(), view)
                    && isWorthUnfolding(view, drafts, rule.goals().size() == 1)) {
                List<UnfoldedRule> unfolded = new ArrayList<>();
                for (UnfoldedRule draft : drafts) {
                    view.rules().forEach(inner -> unfolded.add(draft.with(inner, atom.variables())));
                }
                drafts = unfolded;
            } else {
                drafts.forEach(draft -> draft.add(normal));
            }
        }
        return drafts.stream().map(draft -> Pruning.prune(draft.toRule())).toList();
    }

    private Goal normaliseBelow(Goal goal) {
        int[] variables = goal.variables();
        BitSet read = new BitSet();
        for (int column = 0; column < variables.length; column++) {
            read.set(column, variables[column] != Goal.NONE);
        }
        if (goal instanceof Goal.Absent absent) {
            return new Goal.Absent(project(absent.relation(), read), pick(variables, read));
        }
        if (goal instanceof Goal.Atom atom && atom.relation() instanceof View view) {
            return new Goal.Atom(project(view, read), pick(variables, read));
        }
        if (goal instanceof Goal.Atom atom && atom.relation() instanceof GroupedRelation groups) {
            return new Goal.Atom(normaliseRows(groups), variables);
        }
        return goal;
    }

    private GroupedRelation normaliseRows(GroupedRelation groups) {
        GroupedRelation normal = grouped.get(groups);
        if (normal == null) {
            normal = groups.over(project(groups.rows(), allColumns(groups.rows())));
            grouped.put(groups, normal);
        }
        return normal;
    }

    private static BitSet allColumns(View view) {
        BitSet all = new BitSet();
        all.set(0, view.arity());
        return all;
    }

    private static boolean isWorthUnfolding(View view, List<UnfoldedRule> drafts, boolean alone) {
        int longestDraft =
                drafts.stream().mapToInt(UnfoldedRule::goalCount).max().orElse(0);
        if (view.rules().stream().anyMatch(rule -> longestDraft + rule.goals().size() > MAX_GOALS)) {
            return false;
        }
        int rules = drafts.size() * view.rules().size();
        if (view.rules().size() <= 1 || (alone && rules <= MAX_RULES_FROM_NESTED_UNION)) {
            return true;
        }
        if (view.hasInputs()) {

            return rules <= MAX_RULES_FROM_CONDITIONS;
        }
        return view.isMonotone() && !view.isUnionOfScans() && rules <= MAX_RULES_FROM_JOINS;
    }

    private static int[] pick(int[] values, BitSet positions) {
        return positions.stream().map(position -> values[position]).toArray();
    }
}
