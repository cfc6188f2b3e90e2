package org.h2prob.lineage.internal.route.lifted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.lifted.logic.Sentence;
import org.h2prob.lineage.internal.route.lifted.logic.Sentences;
import org.h2prob.lineage.internal.route.lifted.logic.Subgoal;

/**
 * A sentence with the rows of its relations. Splitting the relations into pieces, and each atom into the union of its
 * pieces, gives a query that holds in the same worlds, and to which more of the rules may apply.
 *
 * @param relations the rows of each, labelled with a fact or as certain
 */
record RelationalQuery(Sentence sentence, List<Table> relations) {
    /** Says whether the first atoms of a component, each in the piece chosen for it, can have a match at all. */
    interface Consistency {
        boolean holds(List<Subgoal> subgoals, List<Piece> chosen);
    }

    /** Gives the {@link Piece#targets} of the piece that a row belongs to. It may return the same array each time. */
    interface Classifier {
        int[] targets(int row);
    }

    /**
     * Returns the <em>sort</em> of each column of each relation. Columns are of one sort if a chain of joins links them.
     */
    int[][] sorts() {
        DisjointSets joined = new DisjointSets();
        int[][] sorts = new int[relations.size()][];
        Arrays.setAll(
                sorts,
                relation -> IntStream.range(0, relations.get(relation).arity())
                        .map(column -> joined.add())
                        .toArray());
        for (Sentence component : sentence.components()) {
            Map<Integer, Integer> firstColumns = new HashMap<>();
            for (Subgoal subgoal : component.subgoals()) {
                for (int column = 0; column < subgoal.arity(); column++) {
                    int own = sorts[subgoal.relation()][column];
                    joined.unite(own, firstColumns.computeIfAbsent(subgoal.variable(column), variable -> own));
                }
            }
        }
        for (int[] columns : sorts) {
            Arrays.setAll(columns, column -> joined.leader(columns[column]));
        }
        return sorts;
    }

    /** Splits each relation by the class of its rows. */
    RelationalQuery split(
            IntFunction<Classifier> classifiers, Consistency consistency, Sentences sentences, Allowance allowance) {
        List<Table> tables = new ArrayList<>();
        List<List<Piece>> pieces = new ArrayList<>();
        for (int relation = 0; relation < relations.size(); relation++) {
            pieces.add(
                    sentence.reads(relation)
                            ? split(relations.get(relation), classifiers.apply(relation), tables, allowance)
                            : List.of());
        }
        return rewritten(pieces, tables, consistency, sentences);
    }

    /** Returns the query over other relations, given the pieces of each of its own. */
    RelationalQuery rewritten(
            List<List<Piece>> pieces, List<Table> tables, Consistency consistency, Sentences sentences) {
        return new RelationalQuery(
                sentences.substitute(sentence, component -> {
                    List<Sentence> union = new ArrayList<>();
                    choose(component.subgoals(), new ArrayList<>(), pieces, consistency, sentences, union);
                    return sentences.or(union);
                }),
                tables);
    }

    private static List<Piece> split(Table table, Classifier classifier, List<Table> tables, Allowance allowance) {
        allowance.spend(Tuning.LIFTED_WORK_PER_CELL * table.size() * (table.arity() + 1));
        Budget budget = allowance.budget();
        try (Budget scratch = budget.scope()) {
            SequenceTable classes = new SequenceTable(scratch);
            int[] classOfRow = scratch.ints(table.size());
            for (int row = 0; row < table.size(); row++) {
                for (int target : classifier.targets(row)) {
                    classes.add(target);
                }
                classOfRow[row] = classes.finish();
            }
            Buckets buckets = Buckets.of(classOfRow, table.size(), classes.size(), scratch);
            List<Piece> pieces = new ArrayList<>();
            for (int own = 0; own < classes.size(); own++) {
                int[] targets = classes.get(own);
                int[] kept = new int[Math.max(0, Arrays.stream(targets).max().orElse(-1) + 1)];
                IntStream.range(0, targets.length)
                        .filter(column -> targets[column] >= 0)
                        .forEach(column -> kept[targets[column]] = table.variables()[column]);
                int[] rows = Arrays.copyOfRange(buckets.rows(), buckets.start(own), buckets.end(own));
                pieces.add(new Piece(tables.size(), kept.length, targets));
                tables.add(
                        classes.size() == 1
                                ? table.keep(kept)
                                : table.keep(kept).select(rows, rows.length, budget));
            }
            return pieces;
        }
    }

    /** Adds to the union a conjunctive query for each way to choose pieces for the remaining atoms. */
    private static void choose(
            List<Subgoal> subgoals,
            List<Piece> chosen,
            List<List<Piece>> pieces,
            Consistency consistency,
            Sentences sentences,
            List<Sentence> union) {
        if (chosen.size() == subgoals.size()) {
            union.add(sentences.exists(inPieces(subgoals, chosen)));
            return;
        }
        for (Piece piece : pieces.get(subgoals.get(chosen.size()).relation())) {
            chosen.add(piece);
            sentences.allowance().spend(Tuning.LIFTED_WORK_PER_SUBGOAL * chosen.size());
            if (consistency.holds(subgoals, chosen)) {
                choose(subgoals, chosen, pieces, consistency, sentences, union);
            }
            chosen.remove(chosen.size() - 1);
        }
    }

    /** Returns the first atoms over their pieces. Variables that meet in one column of a piece become one. */
    static List<Subgoal> inPieces(List<Subgoal> subgoals, List<Piece> chosen) {
        DisjointSets equal = new DisjointSets();
        IntStream.range(0, Subgoal.variableBound(subgoals)).forEach(variable -> equal.add());
        List<int[]> atoms = new ArrayList<>();
        for (int i = 0; i < chosen.size(); i++) {
            int[] targets = chosen.get(i).targets();
            int[] variables = IntStream.range(0, chosen.get(i).arity())
                    .map(column -> equal.add())
                    .toArray();
            for (int column = 0; column < targets.length; column++) {
                if (targets[column] >= 0) {
                    equal.unite(variables[targets[column]], subgoals.get(i).variable(column));
                }
            }
            atoms.add(variables);
        }
        return IntStream.range(0, chosen.size())
                .mapToObj(i -> Subgoal.of(
                        chosen.get(i).relation(),
                        Arrays.stream(atoms.get(i)).map(equal::leader).toArray()))
                .toList();
    }
}
