package org.h2prob.lineage.internal.aggregate;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Aggregation.Aggregate;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.RadixSort;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * What one aggregate reads, group by group: a <em>term</em> for each row whose value is not NULL. Under DISTINCT, the
 * rows of one value make one term. The terms of MIN and MAX come best first.
 *
 * <p>Results are integers here: for COUNT and SUM on their {@link Scale}, and for MIN and MAX the rank of the value.
 */
final class Operand {
    final Aggregate aggregate;

    private final Groups groups;
    private final int[] starts;
    private final int[] labels;
    private final int[] codes;

    /** The rows behind the terms. Under DISTINCT it is one of several. */
    private final int[] rows;

    private final @Nullable Scale scale;
    private final int[] ranks;
    private final Database database;
    private final Budget budget;
    private int size;
    private int @Nullable [] codesByRank;
    private @Nullable Cutoffs cutoffs;

    Operand(Aggregate aggregate, View view, Groups groups, Evaluation evaluation) {
        this.aggregate = aggregate;
        this.groups = groups;
        database = evaluation.database();
        budget = evaluation.budget();
        Table table = groups.rows();
        starts = budget.ints(groups.count() + 1L);
        labels = budget.ints(table.size());
        codes = budget.ints(table.size());
        rows = budget.ints(table.size());
        boolean isAdditive = aggregate.kind().isAdditive();
        int argument = aggregate.argument();
        ranks = isAdditive ? new int[0] : evaluation.conditions().ranks(view.domains()[argument]);
        collect(order(), evaluation.gates());
        scale = switch (aggregate.kind()) {
            case COUNT -> Scale.counting(aggregate.domain(), database.numbers());
            case SUM ->
                Scale.adding(codes, size, view.domains()[argument], aggregate.domain(), database.numbers(), budget);
            case MIN, MAX -> null;
        };
    }

    private int[] order() {
        if (aggregate.kind().isAdditive() && !aggregate.isDistinct()) {
            return groups.members().rows();
        }
        int[] values = groups.rows().column(aggregate.argument());
        int[] positions = budget.ints(groups.rows().size());
        Arrays.setAll(positions, row -> switch (aggregate.kind()) {
            case MIN -> ranks[values[row]];
            case MAX -> ranks.length - ranks[values[row]];
            case COUNT, SUM -> values[row];
        });
        return RadixSort.order(positions.length, budget, groups.ofRow(), positions);
    }

    private void collect(int[] order, Gates gates) {
        Table table = groups.rows();
        int[] values = aggregate.argument() == Goal.NONE ? null : table.column(aggregate.argument());
        boolean merges = aggregate.isDistinct() && aggregate.kind().isAdditive();
        IntVector alike = new IntVector(budget);
        for (int group = 0; group < groups.count(); group++) {
            int end = groups.members().end(group);
            for (int at = groups.members().start(group); at < end; at++) {
                int code = values == null ? 1 : values[order[at]];
                if (code == 0) {
                    continue;
                }
                alike.add(table.labels()[order[at]]);
                if (!merges || values == null || at + 1 == end || values[order[at + 1]] != code) {
                    rows[size] = order[at];
                    codes[size] = code;
                    labels[size++] = gates.or(alike.array(), 0, alike.size());
                    alike.clear();
                }
            }
            starts[group + 1] = size;
        }
    }

    int start(int group) {
        return starts[group];
    }

    int end(int group) {
        return starts[group + 1];
    }

    int termCount(int group) {
        return end(group) - start(group);
    }

    int label(int term) {
        return labels[term];
    }

    int row(int term) {
        return rows[term];
    }

    int valueCode(int term) {
        return codes[term];
    }

    /** Returns whether each row of a group has a term, so that the group has a row just if it has a term. */
    boolean isComplete(int group) {
        if (termCount(group) == groups.size(group)) {
            return true;
        }
        int[] values = groups.rows().column(aggregate.argument());
        return IntStream.range(groups.members().start(group), groups.members().end(group))
                .allMatch(at -> values[groups.members().rows()[at]] != 0);
    }

    boolean canFall() {
        return aggregate.kind() == Aggregation.Kind.SUM && results().low().signum() < 0;
    }

    /** Returns the label that says that a group has a term. */
    int any(int group, Gates gates) {
        int[] own = Arrays.copyOfRange(labels, start(group), end(group));
        return gates.or(own, 0, own.length);
    }

    /** Returns the result if this term is the only one. */
    BigInteger amount(int term) {
        return scale == null ? BigInteger.valueOf(ranks[codes[term]]) : scale.amount(codes[term]);
    }

    /** Returns the {@link #amount}, or if that is too large for a sum in a long, a number that is too. */
    long smallAmount(int term) {
        BigInteger amount = amount(term);
        return amount.bitLength() < Long.SIZE - 2 ? amount.longValue() : amount.signum() * 2L * JointSum.MAX_SUM;
    }

    /** Returns the result for no term: 0 for a count, and otherwise null. */
    @Nullable
    BigInteger ofNothing() {
        return aggregate.kind() == Aggregation.Kind.COUNT ? BigInteger.ZERO : null;
    }

    int code(@Nullable BigInteger result) {
        if (result == null) {
            return 0;
        }
        if (scale != null) {
            return scale.code(result);
        }
        if (codesByRank == null) {
            codesByRank = budget.ints(ranks.length);
            for (int code = 0; code < ranks.length; code++) {
                codesByRank[ranks[code]] = code;
            }
        }
        return codesByRank[result.intValue()];
    }

    /** Returns the results that pass the thresholds in a group. */
    Span passing(int group) {
        if (cutoffs == null) {
            cutoffs = new Cutoffs(aggregate.thresholds(), results(), this::code, database);
        }
        return cutoffs.of(groups.keys(), group);
    }

    boolean passes(int group, @Nullable BigInteger result) {
        return aggregate.thresholds().isEmpty()
                || (result != null && passing(group).has(result));
    }

    /** Returns a span that has every result. */
    private Span results() {
        if (aggregate.kind() != Aggregation.Kind.SUM) {
            return scale == null
                    ? new Span(BigInteger.ONE, BigInteger.valueOf(ranks.length - 1L))
                    : new Span(BigInteger.ZERO, BigInteger.valueOf(size));
        }
        BigInteger least = BigInteger.ZERO;
        BigInteger most = BigInteger.ZERO;
        for (int term = 0; term < size; term++) {
            least = least.min(amount(term));
            most = most.max(amount(term));
        }
        BigInteger terms = BigInteger.valueOf(
                IntStream.range(0, groups.count()).map(groups::size).max().orElse(0));
        return new Span(least.multiply(terms), most.multiply(terms));
    }
}
