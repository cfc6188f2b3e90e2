package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.sums.SumCircuit;
import org.h2prob.lineage.internal.aggregate.DependentFacts;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.ForwardingDatabase;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.network.NetworkSums;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.recursion.RecursiveLineage;
import org.jspecify.annotations.Nullable;

/**
 * A database in which the rows that a recursion reaches in a network are one table. It serves a query that only counts
 * or adds up those rows, whose lineage would have to tell every set of reached nodes from every other.
 */
final class ReachedRows extends ForwardingDatabase implements DependentFacts {
    /** The query, with that table under its aggregation. */
    final View query;

    private final Table rows;
    private final NetworkSums network;
    private final Distribution placeholders;

    private ReachedRows(Database base, View original, Goal.Atom atom, Table rows, NetworkSums network, Budget budget) {
        super(base);
        this.rows = rows;
        this.network = network;
        double[] halves = budget.doubles(rows.size());
        Arrays.fill(halves, 0.5);
        placeholders = new Distribution(rows.size(), halves, null, new double[0]);
        Aggregation aggregation = (Aggregation) atom.relation();
        int[] domains = aggregation.rows().domains();
        Scan table = new Scan(
                0, "reached", 0, domains, IntStream.range(0, domains.length).toArray());
        Goal overTable = new Goal.Atom(aggregation.over(View.of(table)), atom.variables());
        Rule rule = original.rules().get(0);
        List<Goal> goals = rule.goals().stream()
                .map(goal -> goal.equals(atom) ? overTable : goal)
                .toList();
        query = new View(original.domains(), List.of(new Rule(rule.head(), goals, rule.domains())));
    }

    /** Returns the one atom of a view in normal form, if that counts or adds up the rows of a recursion; else null. */
    static Goal.@Nullable Atom onlyAggregation(View query) {
        List<Goal> reads = query.rules().stream()
                .flatMap(rule -> rule.goals().stream())
                .filter(goal -> goal instanceof Goal.Atom || goal instanceof Goal.Absent)
                .toList();
        return query.rules().size() == 1
                        && reads.size() == 1
                        && reads.get(0) instanceof Goal.Atom atom
                        && atom.relation() instanceof Aggregation aggregation
                        && aggregation.isRecursive()
                        && !aggregation.hasInputs()
                        && aggregation.aggregates().stream()
                                .allMatch(aggregate -> aggregate.kind().isAdditive())
                ? atom
                : null;
    }

    /** Derives the rows under that atom, and returns null unless they are the nodes of a suitable network. */
    static @Nullable ReachedRows of(View query, Goal.Atom atom, Database database, Settings settings, Budget budget) {
        RecursiveLineage draft = RecursiveAnswers.newDraft(settings, budget);
        Table rows = draft.add(((Aggregation) atom.relation()).rows(), database);
        Distribution facts = database.distribution();
        Network network = rows.size() < 2
                ? null
                : draft.network(Arrays.copyOf(rows.labels(), rows.size()), Circuit.TRUE, facts, budget);
        NetworkSums sums = network == null ? null : NetworkSums.of(network, facts, budget);
        return sums == null ? null : new ReachedRows(database, query, atom, rows, sums, budget);
    }

    @Override
    public Rows read(Scan scan) {
        return new Rows(
                rows.size(), rows.columns(), IntStream.range(0, rows.size()).toArray());
    }

    @Override
    public long cost(Scan scan) {
        return rows.size();
    }

    @Override
    public boolean isIndexed(Scan scan, int column) {
        return false;
    }

    @Override
    public Distribution distribution() {
        return placeholders;
    }

    @Override
    public SumCircuit terms(int[] facts, Budget budget) {
        return network.terms(facts, budget);
    }
}
