package org.h2prob.lineage.internal.route.plan;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.relation.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * The expected count or sum of the rows of a join, by the query plan with numbers in the place of gates.
 *
 * <p>Expectation is linear, so the mean is Σ v·P(match) over all matches, and the probability of a match is the product
 * of those of its rows. Sums distribute over products, so each variable is summed out as early as the plan would
 * project it away. No match is listed, and how wide the lineage is does not matter.
 *
 * <p>A self-join can use one row twice, which is then present with probability p and not p². That is put right by the
 * formula for moments in terms of cumulants: there is one more such sum for each way to partition the atoms of a table,
 * in which the atoms of a part read the same row.
 */
public final class SumProduct {
    /** With more atoms that share rows, there are too many partitions. */
    private static final int MAX_SHARING = 5;

    private final PlanBuilder plan;
    private final Body body;
    private final Database database;

    /** For each partition, the first atom of the part of each atom. */
    private final List<int[]> partitions;

    private SumProduct(PlanBuilder plan, Body body, Database database, List<int[]> partitions) {
        this.plan = plan;
        this.body = body;
        this.database = database;
        this.partitions = partitions;
    }

    /** Reads the rows of a view in normal form, or returns null if its tuples are not just the matches of one join. */
    public static @Nullable SumProduct of(View view, Database database, Budget budget) {
        if (view.rules().size() != 1 || !view.rules().get(0).goals().stream().allMatch(SumProduct::isPlain)) {
            return null;
        }
        PlanBuilder plan = new PlanBuilder(database, new Gates(Circuit.builder(budget)), budget);
        List<Body> bodies = plan.reduce(view);
        if (bodies.isEmpty()) {
            return null;
        }
        Body body = withoutImpossibleRows(bodies.get(0), database.distribution().probabilities(), budget);
        int[] head = body.rule().head();
        // An atom of EXISTS has rows that the head does not tell apart, and is worth a disjunction and not a sum.
        boolean isBag = body.tables().stream()
                .allMatch(table -> Projection.isDistinct(
                        table.keep(table.variablesWhere(IntArrayList.wrap(head)::contains)), budget));
        List<int[]> partitions = isBag ? partitions(body.tables(), database.distribution()) : List.of();
        return partitions.isEmpty() ? null : new SumProduct(plan, body, database, partitions);
    }

    /** Then every match is possible, and so is every group that has one. */
    private static Body withoutImpossibleRows(Body body, double[] probabilities, Budget budget) {
        IntPredicate isPossible = label -> !Gates.isFact(label) || probabilities[Gates.fact(label)] > 0;
        return new Body(
                body.rule(),
                body.tables().stream()
                        .map(table -> table.filter(row -> isPossible.test(table.labels()[row]), budget))
                        .toList(),
                body.pending());
    }

    private static boolean isPlain(Goal goal) {
        return goal instanceof Goal.Atom atom ? atom.relation() instanceof Scan : !(goal instanceof Goal.Absent);
    }

    /** Returns none if there would be too many, or if two atoms read one block. */
    private static List<int[]> partitions(List<Table> tables, Distribution distribution) {
        List<BitSet> facts = new ArrayList<>();
        BitSet blocks = new BitSet();
        int sharing = 0;
        List<int[]> partitions = List.of(new int[0]);
        for (Table table : tables) {
            BitSet own = facts(table);
            BitSet ownBlocks = blocks(own, distribution);
            sharing += facts.stream().anyMatch(own::intersects) ? 1 : 0;
            if (ownBlocks.intersects(blocks) || sharing >= MAX_SHARING) {
                return List.of();
            }
            blocks.or(ownBlocks);
            int atom = facts.size();
            facts.add(own);
            partitions = partitions.stream()
                    .flatMap(partition -> IntStream.rangeClosed(0, atom)
                            .filter(first ->
                                    first == atom || (partition[first] == first && own.intersects(facts.get(first))))
                            .mapToObj(first -> IntStream.concat(Arrays.stream(partition), IntStream.of(first))
                                    .toArray()))
                    .toList();
        }
        return partitions;
    }

    private static BitSet facts(Table table) {
        BitSet facts = new BitSet();
        for (int row = 0; row < table.size(); row++) {
            if (Gates.isFact(table.labels()[row])) {
                facts.set(Gates.fact(table.labels()[row]));
            }
        }
        return facts;
    }

    private static BitSet blocks(BitSet facts, Distribution distribution) {
        BitSet blocks = new BitSet();
        int[] ofFacts = distribution.blocks();
        if (ofFacts != null) {
            facts.stream()
                    .map(fact -> ofFacts[fact])
                    .filter(block -> block >= 0)
                    .forEach(blocks::set);
        }
        return blocks;
    }

    /**
     * Returns rows over some columns of the view, whose weights add up to the expected sum for each of their tuples.
     *
     * @param column has the values to add, or is {@link Goal#NONE} to count the rows
     * @param value gives the number for a code of that column, NULL's included
     */
    public WeightedRows expected(int[] keys, int column, IntToDoubleFunction value, Budget budget) {
        int[] head = body.rule().head();
        int variable = column == Goal.NONE ? Goal.NONE : head[column];
        int host = IntStream.range(0, body.tables().size())
                .filter(atom -> body.tables().get(atom).has(variable))
                .findFirst()
                .orElse(-1);
        // A value that is computed from several tables is known only once they are joined.
        boolean isLate = variable != Goal.NONE && host < 0;
        int[] kept = IntStream.concat(
                        Arrays.stream(keys).map(key -> head[key]), isLate ? IntStream.of(variable) : IntStream.empty())
                .toArray();
        NumberLabels numbers = new NumberLabels(database.distribution().probabilities(), budget);
        List<Table> parts = new ArrayList<>();
        for (int[] partition : partitions) {
            List<Table> tables = new ArrayList<>();
            for (int atom = 0; atom < partition.length; atom++) {
                Table table = inPartition(atom, partition, numbers, budget);
                tables.add(atom == host ? times(table, variable, value, numbers, budget) : table);
            }
            int[] domains = Arrays.copyOf(body.rule().domains(), body.rule().domains().length + partition.length);
            Body part = new Body(new Rule(kept, body.rule().goals(), domains), tables, needed(kept));
            parts.add(VariableElimination.run(plan, part, numbers, budget));
        }
        Table all = Table.concat(parts, budget);
        Table weighed = isLate ? times(all, keys.length, value, numbers, budget) : all;
        double[] weights = budget.doubles(weighed.size());
        Arrays.setAll(weights, row -> numbers.number(weighed.labels()[row]));
        return new WeightedRows(weighed, weights);
    }

    /** The atoms of a part are joined on their fact, and the first of them has its cumulant as its label. */
    private Table inPartition(int atom, int[] partition, NumberLabels numbers, Budget budget) {
        Table table = body.tables().get(atom);
        long size = Arrays.stream(partition)
                .filter(first -> first == partition[atom])
                .count();
        if (size == 1) {
            return table;
        }
        int[] facts = budget.ints(table.size());
        int[] labels = budget.ints(table.size());
        for (int row = 0; row < labels.length; row++) {
            facts[row] = Gates.fact(table.labels()[row]);
            labels[row] = partition[atom] == atom
                    ? numbers.label(cumulant((int) size, numbers.number(table.labels()[row])))
                    : Circuit.TRUE;
        }
        return table.withColumn(body.rule().domains().length + partition[atom], facts)
                .withLabels(labels, budget);
    }

    /** Returns a cumulant, from the second to the fifth, of a variable that is 1 with a probability and else 0. */
    private static double cumulant(int order, double p) {
        double variance = p * (1 - p);
        return switch (order) {
            case 2 -> variance;
            case 3 -> variance * (1 - 2 * p);
            case 4 -> variance * (1 - 6 * variance);
            default -> variance * (1 - 2 * p) * (1 - 12 * variance);
        };
    }

    private static Table times(
            Table table, int variable, IntToDoubleFunction value, NumberLabels numbers, Budget budget) {
        int[] codes = table.column(variable);
        int[] labels = budget.ints(table.size());
        Arrays.setAll(
                labels, row -> numbers.label(numbers.number(table.labels()[row]) * value.applyAsDouble(codes[row])));
        return table.withLabels(labels, budget);
    }

    /** Returns the pending goals, less the calls that only compute columns which are not kept. */
    private List<Goal> needed(int[] kept) {
        BitSet read = new BitSet();
        Arrays.stream(kept).forEach(read::set);
        body.tables().forEach(table -> Arrays.stream(table.variables()).forEach(read::set));
        body.pending().forEach(goal -> Arrays.stream(goal.needs()).forEach(read::set));
        List<Goal> needed = new ArrayList<>();
        for (Goal goal : body.pending()) {
            if (!(goal instanceof Goal.Call call)
                    || call.result() == Goal.NONE
                    || read.get(call.result())
                    || body.pending().stream()
                                    .filter(other -> other instanceof Goal.Call same && same.result() == call.result())
                                    .count()
                            > 1) {
                needed.add(goal);
            }
        }
        return needed;
    }
}
