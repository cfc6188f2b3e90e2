package org.h2prob.lineage.internal.route.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.relation.EquiJoin;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Keys;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * Finds out from its rows that a rule has at most one match for each answer in any world, as a Bayesian network has
 * that is written as a join. The plan's circuit is then {@linkplain Lineage#isUnambiguous unambiguous}.
 *
 * <p>A table fixes its variables if the rows that agree on those fixed so far always exclude each other. The rule has
 * one match if, from the head, every table in turn does so. Two tables that must take their rows from the same block
 * must take the same row, so they are first made one. That is how a query meets evidence about the same network.
 *
 * <pre>
 * :- rain(r), wet(r, w), slip(w, s)
 * rain is one block, so a world has one r
 * wet has a block for each r, so it then has one w, and in the same way one s
 * </pre>
 */
public final class SingleMatch {
    private final int[] blocks;
    private final int choiceCount;
    private final Gates gates;
    private final Budget budget;
    private final List<Table> tables = new ArrayList<>();

    /** A variable that no rule has. */
    private final int spare;

    private SingleMatch(Distribution distribution, int spare, Gates gates, Budget budget) {
        blocks = Objects.requireNonNull(distribution.blocks());
        choiceCount = 2 * Math.max(distribution.factCount(), distribution.rests().length);
        this.spare = spare;
        this.gates = gates;
        this.budget = budget;
    }

    /**
     * Returns rules that have the same matches in the worlds where the evidence holds, if none has two for one answer.
     * Otherwise returns null.
     *
     * @param evidence has no columns. Its codes need not be those of the query
     */
    public static @Nullable List<Body> of(
            List<Body> query, @Nullable List<Body> evidence, Distribution distribution, Gates gates, Budget budget) {
        if (distribution.blocks() == null || !isJoinOfRows(query) || (evidence != null && !isJoinOfRows(evidence))) {
            return null;
        }
        Body body = query.get(0);
        Body given = evidence == null ? null : evidence.get(0);
        if (given != null && !given.pending().isEmpty()) {
            return null;
        }
        int own = body.rule().domains().length;
        int[] domains = Arrays.copyOf(
                body.rule().domains(), own + (given == null ? 0 : given.rule().domains().length));
        SingleMatch match = new SingleMatch(distribution, domains.length, gates, budget);
        match.tables.addAll(body.tables());
        for (Table table : given == null ? List.<Table>of() : given.tables()) {
            int[] renamed = Arrays.stream(table.variables())
                    .map(variable -> own + variable)
                    .toArray();
            match.tables.add(new Table(table.size(), renamed, table.columns(), table.labels(), table.distinct()));
        }
        if (!match.separateBlocks()) {
            return null;
        }
        if (match.tables.stream().anyMatch(Table::isEmpty)) {
            return List.of();
        }
        return match.fixesAll(body)
                ? List.of(new Body(
                        new Rule(body.rule().head(), body.rule().goals(), domains), match.tables, body.pending()))
                : null;
    }

    private static boolean isJoinOfRows(List<Body> bodies) {
        return bodies.size() == 1
                && bodies.get(0).pending().stream().noneMatch(Goal.Reading.class::isInstance)
                && bodies.get(0).tables().stream()
                        .allMatch(table -> IntStream.range(0, table.size())
                                .allMatch(row ->
                                        Gates.isFact(table.labels()[row]) || table.labels()[row] == Circuit.TRUE));
    }

    /** Returns a number that two rows share only if they are in one block or are one row; or -1 for a certain row. */
    private int choiceOf(int label) {
        if (!Gates.isFact(label)) {
            return -1;
        }
        int fact = Gates.fact(label);
        return blocks[fact] == Distribution.NO_BLOCK ? 2 * fact + 1 : 2 * blocks[fact];
    }

    /** Merges tables until no two share a block, and returns whether that has succeeded. */
    private boolean separateBlocks() {
        while (tables.stream().noneMatch(Table::isEmpty)) {
            Set<List<Integer>> sharing = new LinkedHashSet<>();
            try (Budget scope = budget.scope()) {
                int[] lastReaders = scope.ints(choiceCount);
                for (int index = 0; index < tables.size(); index++) {
                    Table table = tables.get(index);
                    for (int row = 0; row < table.size(); row++) {
                        int choice = choiceOf(table.labels()[row]);
                        if (choice >= 0 && lastReaders[choice] != index + 1) {
                            if (lastReaders[choice] != 0) {
                                sharing.add(List.of(lastReaders[choice] - 1, index));
                            }
                            lastReaders[choice] = index + 1;
                        }
                    }
                    budget.check();
                }
            }
            List<Integer> pair = sharing.stream()
                    .filter(each -> takeOneBlock(tables.get(each.get(0)), tables.get(each.get(1))))
                    .findFirst()
                    .orElse(null);
            if (pair == null) {
                return sharing.isEmpty();
            }
            Table second = tables.remove((int) pair.get(1));
            merge(tables.remove((int) pair.get(0)), second);
        }
        return true;
    }

    /** Returns whether any two rows that join are in one block. */
    private boolean takeOneBlock(Table left, Table right) {
        try (Budget scope = budget.scope()) {
            Keys keys = Keys.of(left, right, left.variablesWhere(right::has), scope);
            int[] choices = scope.ints(keys.bound());
            return haveOneChoiceEach(left, keys.left(), choices) && haveOneChoiceEach(right, keys.right(), choices);
        }
    }

    /** Takes, for each key, the choice seen so far plus one. */
    private boolean haveOneChoiceEach(Table table, int[] keys, int[] choices) {
        for (int row = 0; row < table.size(); row++) {
            int choice = choiceOf(table.labels()[row]);
            if (choice < 0 || (choices[keys[row]] != 0 && choices[keys[row]] != choice + 1)) {
                return false;
            }
            choices[keys[row]] = choice + 1;
        }
        return true;
    }

    /** Joins two tables on their facts too, and passes on to the others what that shows about their variables. */
    private void merge(Table left, Table right) {
        Table joined = EquiJoin.join(withFacts(left), withFacts(right), gates, budget);
        int[] labels = budget.ints(joined.size());
        Arrays.setAll(labels, row -> Gates.ofFact(joined.column(spare)[row]));
        Table merged = joined.withLabels(labels, budget).keep(joined.variablesWhere(variable -> variable != spare));
        for (int variable : merged.variables()) {
            int source = Arrays.stream(merged.variables())
                    .filter(other -> other < variable
                            && left.has(other) != left.has(variable)
                            && determines(merged, other, variable))
                    .findFirst()
                    .orElse(variable);
            Table values = Projection.possible(
                    merged, IntStream.of(source, variable).distinct().toArray(), budget);
            tables.replaceAll(table ->
                    table.has(variable) ? through(table, values, source == variable ? spare : variable) : table);
        }
        tables.add(merged);
    }

    /** Returns the rows as certain ones, with their facts in one more column. */
    private Table withFacts(Table table) {
        int[] facts = budget.ints(table.size());
        Arrays.setAll(facts, row -> Gates.fact(table.labels()[row]));
        Table wider = table.withColumn(spare, facts);
        return Projection.possible(wider, wider.variables(), budget);
    }

    private boolean determines(Table table, int from, int to) {
        try (Budget scope = budget.scope()) {
            return Projection.possible(table, new int[] {from}, scope).size()
                    == Projection.possible(table, new int[] {from, to}, scope).size();
        }
    }

    /** Joins a table with certain rows, keeps its own labels as they are, and leaves out one variable. */
    private Table through(Table table, Table certain, int dropped) {
        int[] numbers = budget.ints(table.size());
        Arrays.setAll(numbers, row -> row);
        Table numbered = table.withColumn(spare, numbers);
        Table joined =
                EquiJoin.join(Projection.possible(numbered, numbered.variables(), budget), certain, gates, budget);
        int[] labels = budget.ints(joined.size());
        Arrays.setAll(labels, row -> table.labels()[joined.column(spare)[row]]);
        Table kept = joined.keep(joined.variablesWhere(variable -> variable != spare && variable != dropped));
        return new Table(kept.size(), kept.variables(), kept.columns(), labels, false);
    }

    private boolean fixesAll(Body body) {
        BitSet fixed = new BitSet();
        Arrays.stream(body.rule().head()).forEach(fixed::set);
        // For each table, how many of its variables were fixed when it was last looked at.
        int[] tried = new int[tables.size()];
        Arrays.fill(tried, -1);
        BitSet done = new BitSet();
        for (int before = -1; before != done.cardinality() + fixed.cardinality(); ) {
            before = done.cardinality() + fixed.cardinality();
            for (Goal goal : body.pending()) {
                if (goal instanceof Goal.Call call
                        && call.result() != Goal.NONE
                        && Arrays.stream(call.needs()).allMatch(fixed::get)) {
                    fixed.set(call.result());
                }
            }
            for (int index = done.nextClearBit(0); index < tables.size(); index = done.nextClearBit(index + 1)) {
                int[] known = tables.get(index).variablesWhere(fixed::get);
                if (known.length > tried[index] && hasOneRow(tables.get(index), known)) {
                    done.set(index);
                    Arrays.stream(tables.get(index).variables()).forEach(fixed::set);
                }
                tried[index] = known.length;
            }
        }
        return done.cardinality() == tables.size();
    }

    /** Returns whether no world has two rows that agree in some variables, but for copies of a certain row. */
    private boolean hasOneRow(Table table, int[] variables) {
        try (Budget scope = budget.scope()) {
            if (IntStream.range(0, table.size()).noneMatch(row -> Gates.isFact(table.labels()[row]))) {
                return Projection.possible(table, variables, scope).size()
                        == Projection.possible(table, table.variables(), scope).size();
            }
            Keys keys = Keys.of(table, variables, scope);
            if (!haveOneChoiceEach(table, keys.left(), scope.ints(keys.bound()))) {
                return false;
            }
            int[] facts = scope.ints(table.size());
            Arrays.setAll(facts, row -> Gates.fact(table.labels()[row]));
            int[] withFact = IntStream.concat(Arrays.stream(variables), IntStream.of(spare))
                    .toArray();
            return Projection.possible(table.withColumn(spare, facts), withFact, scope)
                            .size()
                    == table.size();
        }
    }
}
