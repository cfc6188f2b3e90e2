package org.h2prob.lineage.internal.aggregate;

import java.math.BigInteger;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.UnsupportedDataException;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.lineage.internal.relation.Conditions;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/** Evaluates a grouped relation, given its rows. A group is summarised if it can be, and otherwise gets gates. */
public final class GroupEvaluator {
    private final Database database;
    private final Gates gates;
    private final Conditions conditions;

    public GroupEvaluator(Database database, Gates gates, Conditions conditions) {
        this.database = database;
        this.gates = gates;
        this.conditions = conditions;
    }

    /**
     * Returns the distinct tuples, in columns named 0, 1, and so on.
     *
     * @param rows distinct, and with all rows of each group that has one
     * @param asked the keys of the groups that are asked for. It is read only if empty groups are kept
     */
    public Table evaluate(GroupedRelation relation, Table rows, Table asked, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Evaluation evaluation = new Evaluation(database, gates, conditions, scratch);
            if (relation instanceof Aggregation aggregation) {
                Groups groups = aggregation.keepsEmptyGroups()
                        ? Groups.of(rows, asked.keep(relation.keys()), scratch)
                        : Groups.of(rows, relation.keys(), scratch);
                return aggregate(aggregation, groups, evaluation).after(groups.keys(), budget);
            }
            return number((Numbering) relation, Groups.of(rows, relation.keys(), scratch), evaluation)
                    .after(rows, budget);
        }
    }

    private Outcomes aggregate(Aggregation aggregation, Groups groups, Evaluation evaluation) {
        List<Operand> operands = aggregation.aggregates().stream()
                .map(aggregate -> new Operand(aggregate, aggregation.rows(), groups, evaluation))
                .toList();
        if (aggregation.mustGrow() && operands.stream().anyMatch(Operand::canFall)) {
            throw new UnsupportedDataException(
                    "Recursion through a SUM with a negative value is not supported over uncertain rows, since a further"
                            + " row could take a row away. Leave out the negative values with a condition");
        }
        Outcomes outcomes = new Outcomes(aggregation.arity() - aggregation.keys().length, evaluation.budget());
        Summaries summaries = summariesFor(aggregation);
        SumSummariser summariser = summaries != null
                        && operands.stream()
                                .allMatch(operand -> operand.aggregate.kind().isAdditive())
                ? new SumSummariser(aggregation, groups, operands, summaries, evaluation)
                : null;
        for (int group = 0; group < groups.count(); group++) {
            evaluation.budget().tick(group);
            if (summariser == null || !summariser.addTo(outcomes, group)) {
                try (Budget scope = evaluation.budget().scope()) {
                    new AggregateGates(groups, group, operands, !aggregation.keepsEmptyGroups(), gates, scope)
                            .addTo(outcomes);
                }
            }
        }
        return outcomes;
    }

    private Outcomes number(Numbering numbering, Groups groups, Evaluation evaluation) {
        Numbering.Rank rank = numbering.rank();
        SortedRows sorted = new SortedRows(numbering, groups, evaluation);
        Scale scale = Scale.counting(rank.domain(), database.numbers());
        IntUnaryOperator codeOfRank = place -> scale.code(BigInteger.valueOf(place));
        Span all = new Span(BigInteger.ONE, BigInteger.valueOf(groups.rows().size()));
        Cutoffs cutoffs = new Cutoffs(rank.thresholds(), all, scale::code, database);
        RankGates rankGates = new RankGates(sorted, rank, codeOfRank, gates);
        Summaries summaries = summariesFor(numbering);
        RankSummariser summariser = summaries == null
                ? null
                : new RankSummariser(numbering, groups.rows(), sorted, codeOfRank, summaries, evaluation);
        Outcomes outcomes = new Outcomes(rank.isRead() ? 1 : 0, evaluation.budget());
        for (int group = 0; group < groups.count(); group++) {
            evaluation.budget().tick(group);
            Span span = cutoffs.of(groups.keys(), group);
            int first = span.low().intValue();
            int last = Math.min(span.high().intValue(), groups.size(group));
            if (first <= last && (summariser == null || !summariser.addTo(outcomes, group, first, last))) {
                rankGates.addTo(outcomes, group, first, last);
            }
        }
        return outcomes;
    }

    private @Nullable Summaries summariesFor(GroupedRelation relation) {
        return database instanceof SummaryDatabase own && own.summaries().covers(relation) ? own.summaries() : null;
    }

    /** Checks that the summaries under some labels, if there are any, give their disjunction its true probability. */
    public void requireIndependent(int[] labels) {
        if (database instanceof SummaryDatabase own) {
            Circuit circuit = gates.circuit().build(gates.literal(gates.or(labels, 0, labels.length)));
            own.summaries().requireIndependent(Lineage.of(circuit, database.distribution()));
        }
    }
}
