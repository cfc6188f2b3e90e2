package org.h2prob.lineage.internal.route.lifted;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.RadixSort;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.lifted.logic.Sentence;
import org.h2prob.lineage.internal.route.lifted.logic.Sentences;
import org.h2prob.lineage.internal.route.lifted.logic.Subgoal;

/**
 * Makes the relations of a query disjoint. Two readings of one table, under different conditions or with different
 * columns, are two relations that may share facts. So the facts are grouped by the relations that have them. Each group is
 * a new relation, with the columns of all those, of which it keeps one where two are equal.
 *
 * <pre>
 * S₁ = S where a &lt; 5, S₂ = S where b &lt; 5     become     both, only S₁, and only S₂
 * </pre>
 *
 * <p>Each atom is then the union of its groups. Columns on which nothing joins are dropped on the way.
 */
final class SharedFacts {
    private final RelationalQuery query;
    private final Allowance allowance;
    private final List<BitSet> joinColumns = new ArrayList<>();
    private final List<List<Piece>> pieces = new ArrayList<>();
    private final List<Table> tables = new ArrayList<>();

    private SharedFacts(RelationalQuery query, Allowance allowance) {
        this.query = query;
        this.allowance = allowance;
        for (int relation = 0; relation < query.relations().size(); relation++) {
            joinColumns.add(new BitSet());
            pieces.add(new ArrayList<>());
        }
        query.sentence().components().forEach(this::noteJoins);
    }

    /** Takes a number for each relation: equal where two may share facts, and {@link Scan#CERTAIN} where it has none. */
    static RelationalQuery separate(RelationalQuery query, IntList sources, Sentences sentences, Allowance allowance) {
        SharedFacts shared = new SharedFacts(query, allowance);
        Map<Integer, List<Integer>> families = new LinkedHashMap<>();
        for (int relation = 0; relation < sources.size(); relation++) {
            int source = sources.getInt(relation);
            if (query.sentence().reads(relation)) {
                families.computeIfAbsent(source == Scan.CERTAIN ? ~relation : source, key -> new ArrayList<>())
                        .add(relation);
            }
        }
        families.values().forEach(shared::separate);
        return query.rewritten(shared.pieces, shared.tables, (subgoals, chosen) -> true, sentences);
    }

    private void noteJoins(Sentence component) {
        int[] uses = new int[Subgoal.variableBound(component.subgoals())];
        component.subgoals().forEach(subgoal -> subgoal.variables().forEach(variable -> uses[variable]++));
        for (Subgoal subgoal : component.subgoals()) {
            IntStream.range(0, subgoal.arity())
                    .filter(column -> uses[subgoal.variable(column)] > 1)
                    .forEach(joinColumns.get(subgoal.relation())::set);
        }
    }

    private void separate(List<Integer> family) {
        if (family.size() == 1) {
            addGroup(Map.of(family.get(0), query.relations().get(family.get(0))));
            return;
        }
        try (Budget scratch = allowance.budget().scope()) {
            Int2IntOpenHashMap groupOfFact = groups(family, scratch);
            Map<Integer, Map<Integer, Table>> groups = new TreeMap<>();
            for (int relation : family) {
                Table table = query.relations().get(relation);
                int[] groupOfRow = scratch.ints(table.size());
                Arrays.setAll(groupOfRow, row -> groupOfFact.get(table.labels()[row]));
                int[] facts = scratch.ints(table.size());
                Arrays.setAll(facts, row -> Gates.fact(table.labels()[row]));
                // In the order of their facts, the rows of one group line up in all its relations.
                int[] order = RadixSort.order(table.size(), scratch, groupOfRow, facts);
                for (int from = 0, to = 1; to <= table.size(); to++) {
                    if (to == table.size() || groupOfRow[order[to]] != groupOfRow[order[from]]) {
                        groups.computeIfAbsent(groupOfRow[order[from]], key -> new LinkedHashMap<>())
                                .put(
                                        relation,
                                        table.select(
                                                Arrays.copyOfRange(order, from, to), to - from, allowance.budget()));
                        from = to;
                    }
                }
            }
            groups.values().forEach(this::addGroup);
        }
    }

    /** Returns a number for the label of each fact, which is equal for facts that are in the same relations. */
    private Int2IntOpenHashMap groups(List<Integer> family, Budget scratch) {
        Int2IntOpenHashMap groupOfFact = new Int2IntOpenHashMap();
        SequenceTable refinements = new SequenceTable(scratch);
        for (int relation : family) {
            Table table = query.relations().get(relation);
            allowance.spend(Tuning.LIFTED_WORK_PER_CELL * table.size() * (table.arity() + 4));
            scratch.reserve(6L * Integer.BYTES * table.size());
            for (int row = 0; row < table.size(); row++) {
                int label = table.labels()[row];
                groupOfFact.put(label, 1 + refinements.intern(groupOfFact.get(label), relation));
            }
        }
        return groupOfFact;
    }

    /** Takes the rows that each of some relations has for the same facts, in the same order. */
    private void addGroup(Map<Integer, Table> members) {
        Table any = members.values().iterator().next();
        List<int[]> columns = new ArrayList<>();
        Map<Integer, int[]> targets = new LinkedHashMap<>();
        members.forEach((relation, table) -> targets.put(
                relation,
                IntStream.range(0, table.arity())
                        .map(column -> joinColumns.get(relation).get(column)
                                ? position(table.columns()[column], any.size(), columns)
                                : -1)
                        .toArray()));
        targets.forEach((relation, own) -> pieces.get(relation).add(new Piece(tables.size(), columns.size(), own)));
        tables.add(new Table(
                any.size(),
                IntStream.range(0, columns.size()).toArray(),
                columns.toArray(int[][]::new),
                any.labels(),
                false));
    }

    /** Returns where a list has a column with these values, after adding it if there is none. */
    private static int position(int[] values, int size, List<int[]> columns) {
        for (int i = 0; i < columns.size(); i++) {
            if (Arrays.equals(values, 0, size, columns.get(i), 0, size)) {
                return i;
            }
        }
        columns.add(values);
        return columns.size() - 1;
    }
}
