package org.h2prob.lineage.internal.route.lifted;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.normal.UnfoldedRule;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.lifted.Selections.Selection;
import org.h2prob.lineage.internal.route.lifted.logic.Sentence;
import org.h2prob.lineage.internal.route.lifted.logic.Sentences;
import org.h2prob.lineage.internal.route.lifted.logic.Subgoal;
import org.jspecify.annotations.Nullable;

/**
 * Turns a view, for one answer, into a {@link Sentence} whose atoms have no conditions. The answer's values are constants.
 * A view that depends only on constants is a sentence of its own, and may be negated. Any other is multiplied out.
 */
final class SentenceReader {
    private static final String NO_UNION = "The query is not made of unions of conjunctive queries";

    private final QuerySource source;
    private final Selections selections;
    private final Sentences sentences;
    private final ToIntFunction<Selection> relations;
    private final boolean absorbs;
    private final Map<List<Object>, Sentence> views = new HashMap<>();
    private boolean hasAbsorbed;

    /**
     * Takes a function that gives the number of the relation with some rows.
     *
     * @param absorbs whether a certain atom becomes a condition on those that have all the variables that it joins on
     */
    SentenceReader(
            QuerySource source,
            boolean absorbs,
            ToIntFunction<Selection> relations,
            Sentences sentences,
            Allowance allowance) {
        this.source = source;
        this.absorbs = absorbs;
        this.relations = relations;
        this.sentences = sentences;
        selections = new Selections(source, allowance);
    }

    boolean hasAbsorbed() {
        return hasAbsorbed;
    }

    /** Returns the sentence that a view has a tuple with these codes, where {@link Selections#FREE} stands for any. */
    Sentence read(View view, int[] tuple) {
        List<Object> key = List.of(view, IntList.of(tuple));
        Sentence sentence = views.get(key);
        if (sentence == null) {
            sentence = sentences.or(
                    view.rules().stream().map(rule -> read(rule, tuple)).toList());
            views.put(key, sentence);
        }
        return sentence;
    }

    private Sentence read(Rule rule, int[] tuple) {
        sentences
                .allowance()
                .spend(Tuning.LIFTED_WORK_PER_SUBGOAL * rule.goals().size());
        int[] values = constants(rule, tuple);
        if (values == null) {
            return Sentence.FALSE;
        }
        for (Goal goal : rule.goals()) {
            if (goal instanceof Goal.Atom atom && atom.relation() instanceof View view && !isClosed(goal, values)) {
                return sentences.or(view.rules().stream()
                        .map(inner -> read(unfolded(rule, atom, inner), tuple))
                        .toList());
            }
        }
        List<Sentence> conjuncts = new ArrayList<>();
        List<Selection> atoms = new ArrayList<>();
        List<Goal> conditions = new ArrayList<>();
        for (Goal goal : rule.goals()) {
            if (goal instanceof Goal.Atom atom && atom.relation() instanceof Scan scan) {
                atoms.add(selections.read(scan, atom.variables(), values));
            } else if (goal instanceof Goal.Atom atom) {
                conjuncts.add(closed(atom.relation(), goal, values));
            } else if (goal instanceof Goal.Absent absent) {
                conjuncts.add(sentences.not(closed(absent.relation(), goal, values)));
            } else if (goal instanceof Goal.NotNull || goal instanceof Goal.Comparison || goal instanceof Goal.Call) {
                conditions.add(goal);
            } else {
                throw new Unsuitable(NO_UNION);
            }
        }
        conditions.removeIf(SentenceReader::isConstant);
        conjuncts.add(apply(conditions, atoms, values, rule.domains()) ? conjunction(atoms, values) : Sentence.FALSE);
        return sentences.and(conjuncts);
    }

    /** Returns the code of each variable that the tuple or a constant fixes, or null if they disagree. */
    private int @Nullable [] constants(Rule rule, int[] tuple) {
        int[] values = new int[rule.domains().length];
        Arrays.fill(values, Selections.FREE);
        boolean agree = true;
        for (int column = 0; column < tuple.length; column++) {
            agree &= tuple[column] == Selections.FREE || bind(values, rule.head()[column], tuple[column]);
        }
        for (Goal goal : rule.goals()) {
            if (agree && goal instanceof Goal.Call call && isConstant(call)) {
                int code = source.database.apply(call.function(), call.arguments());
                agree = call.result() == Goal.NONE ? code != 0 : bind(values, call.result(), code);
            }
        }
        return agree ? values : null;
    }

    private static boolean bind(int[] values, int variable, int code) {
        boolean agrees = values[variable] == Selections.FREE || values[variable] == code;
        values[variable] = code;
        return agrees;
    }

    private static Rule unfolded(Rule rule, Goal.Atom atom, Rule inner) {
        UnfoldedRule draft = new UnfoldedRule(rule);
        List<Goal> others = new ArrayList<>(rule.goals());
        others.remove(atom);
        others.forEach(draft::add);
        return draft.with(inner, atom.variables()).toRule();
    }

    private Sentence closed(Relation relation, Goal goal, int[] values) {
        if (!(relation instanceof View view) || !isClosed(goal, values)) {
            throw new Unsuitable(NO_UNION);
        }
        return read(
                view,
                Arrays.stream(goal.variables())
                        .map(variable -> variable == Goal.NONE ? Selections.FREE : values[variable])
                        .toArray());
    }

    /** Makes each condition a selection on the atoms that can decide it. Returns false if one on constants fails. */
    private boolean apply(List<Goal> conditions, List<Selection> atoms, int[] values, int[] domains) {
        // A test goes before a function, whose errors it may be there to avoid.
        conditions.sort(Comparator.comparing(goal -> goal instanceof Goal.Call call && call.result() != Goal.NONE));
        while (!conditions.isEmpty()) {
            Goal next = conditions.stream()
                    .filter(goal -> comparesConstants(goal, values)
                            || atoms.stream().anyMatch(atom -> decides(atom, goal, values)))
                    .findFirst()
                    .orElseThrow(() -> new Unsuitable("A condition other than = relates the rows of different tables"));
            conditions.remove(next);
            if (comparesConstants(next, values)) {
                if (source.conditions
                        .apply(next, row(values), domains, sentences.allowance().budget())
                        .isEmpty()) {
                    return false;
                }
            } else {
                atoms.replaceAll(
                        atom -> decides(atom, next, values) ? selections.apply(next, atom, values, domains) : atom);
            }
        }
        return true;
    }

    /** A call sees only values that are together in a row, since it might fail on others. */
    private static boolean decides(Selection atom, Goal goal, int[] values) {
        return Arrays.stream(goal.needs())
                .allMatch(variable ->
                        atom.has(variable) || (values[variable] != Selections.FREE && !(goal instanceof Goal.Call)));
    }

    private Sentence conjunction(List<Selection> atoms, int[] values) {
        for (int i = 0; absorbs && i < atoms.size(); i++) {
            i = absorb(i, atoms, values) ? -1 : i;
        }
        List<Subgoal> subgoals = new ArrayList<>();
        int fresh = values.length;
        for (Selection atom : atoms) {
            if (atom.table().isEmpty()) {
                return Sentence.FALSE;
            }
            int[] variables = atom.variables().clone();
            for (int column = 0; column < variables.length; column++) {
                variables[column] = isFree(variables[column], values) ? variables[column] : fresh++;
            }
            subgoals.add(Subgoal.of(relations.applyAsInt(atom), variables));
        }
        return sentences.exists(subgoals);
    }

    /** Removes an atom if it is certain and others can take it over, and returns whether it has. */
    private boolean absorb(int index, List<Selection> atoms, int[] values) {
        Selection certain = atoms.get(index);
        if (certain.scan().table() != Scan.CERTAIN) {
            return false;
        }
        List<Selection> others = new ArrayList<>(atoms);
        others.remove(index);
        int[] joined = Arrays.stream(certain.variables())
                .filter(variable -> isFree(variable, values) && others.stream().anyMatch(atom -> atom.has(variable)))
                .toArray();
        Predicate<Selection> covers = atom -> Arrays.stream(joined).allMatch(atom::has);
        if (joined.length == 0 || others.stream().noneMatch(covers)) {
            return false;
        }
        atoms.remove(index);
        atoms.replaceAll(atom -> covers.test(atom) ? selections.semiJoin(atom, certain, joined) : atom);
        hasAbsorbed = true;
        return true;
    }

    private static Table row(int[] values) {
        int[][] columns =
                Arrays.stream(values).mapToObj(value -> new int[] {value}).toArray(int[][]::new);
        return new Table(1, IntStream.range(0, values.length).toArray(), columns, new int[] {Circuit.TRUE}, true);
    }

    private static boolean isConstant(Goal goal) {
        return goal instanceof Goal.Call call && call.arguments().length == 0;
    }

    private static boolean comparesConstants(Goal condition, int[] values) {
        return !(condition instanceof Goal.Call) && isClosed(condition, values);
    }

    private static boolean isClosed(Goal goal, int[] values) {
        return Arrays.stream(goal.variables()).noneMatch(variable -> isFree(variable, values));
    }

    private static boolean isFree(int variable, int[] values) {
        return variable != Goal.NONE && values[variable] == Selections.FREE;
    }
}
