package org.h2prob.rules.internal.lowering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Threshold;
import org.h2prob.rules.internal.block.AggregateFunction;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Occurrence;
import org.h2prob.rules.internal.block.Operator.Compare;
import org.h2prob.rules.internal.block.RankFunction;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;
import org.h2prob.rules.internal.block.TermSubstitution;
import org.h2prob.rules.internal.block.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Lowers one use of a grouped or ranked source, with the conditions that it can test by itself.
 *
 * <p>A comparison of an aggregate with a limit becomes a {@link Threshold}, so that nobody has to list the values that
 * pass it. A condition on the keys alone is tested on the rows.
 */
final class GroupLowering {
    private final Lowering lowering;
    private final Occurrence occurrence;
    private final Predicate<Term> isRead;
    private final List<Term> onRows = new ArrayList<>();
    private final List<Limit> limits = new ArrayList<>();

    /** The columns that the view of the rows needs, before its inputs. */
    private final List<Coded> columns = new ArrayList<>();

    /** A relation, and the term in each of its columns, or null where the rule reads none. */
    record Use(Relation relation, List<@Nullable Coded> columns) {}

    /** {@code value >= limit}, or another order comparison with the computed value on its left. */
    private record Limit(Term value, Compare compare, Term limit) {}

    /** Takes a test of whether the rule has a variable for a column, which is asked only by {@link #lower}. */
    GroupLowering(Lowering lowering, Occurrence occurrence, Predicate<Term> isRead) {
        this.lowering = lowering;
        this.occurrence = occurrence;
        this.isRead = isRead;
    }

    static boolean handles(Source source) {
        return source instanceof Source.Grouped || source instanceof Source.Ranked;
    }

    /**
     * Takes over a condition without subqueries, if it can.
     *
     * @param later the occurrences of the rule that this one cannot read
     */
    boolean accepts(Term condition, List<Occurrence> later) {
        List<Term.Column> read = columnsOf(condition);
        if (!read.isEmpty() && read.stream().allMatch(this::isKey)) {
            onRows.add(TermSubstitution.of(occurrence, rows().select()).apply(condition));
            return true;
        }
        if (!(condition instanceof Term.Call call && call.operator() instanceof Compare compare)) {
            return false;
        }
        Term left = call.operands().get(0);
        Term right = call.operands().get(1);
        Compare mirrored = new Compare(compare.relationship().mirror(), compare.domain());
        return addLimit(left, compare, right, later) || addLimit(right, mirrored, left, later);
    }

    private boolean addLimit(Term value, Compare compare, Term limit, List<Occurrence> later) {
        Relationship relationship = compare.relationship();
        if (!(value instanceof Term.Column column && column.occurrence().equals(occurrence) && isComputed(column))
                || relationship.isNullSafe()
                || relationship == Relationship.NOT_EQUAL
                || !keepsOrder(value.type(), compare)
                || !columnsOf(limit).stream().allMatch(read -> isKey(read) || mayVaryBy(read, column, later))) {
            return false;
        }
        List<Relationship> sides = relationship == Relationship.EQUAL
                ? List.of(Relationship.GREATER_OR_EQUAL, Relationship.LESS_OR_EQUAL)
                : List.of(relationship);
        sides.forEach(side -> limits.add(new Limit(value, new Compare(side, compare.domain()), limit)));
        return true;
    }

    /** A threshold holds from some value on, in the order of the value's own type. */
    private static boolean keepsOrder(ValueType type, Compare compare) {
        return compare.domain() == Compare.OWN_KEY
                || compare.domain() == type.keyDomain()
                || type.keepsOrderWhenConverted();
    }

    /**
     * Returns whether a limit may read a column of another occurrence. The rows are then evaluated once for each of
     * its values, which pays for a count or sum in a subquery that is correlated anyway, or for a table of limits.
     */
    private boolean mayVaryBy(Term.Column other, Term.Column value, List<Occurrence> later) {
        Source source = other.occurrence().source();
        return occurrence.source() instanceof Source.Grouped grouped
                && grouped.keyCount() == 0
                && grouped.functions().get(value.index()).kind().isAdditive()
                && !later.contains(other.occurrence())
                && !isComputed(other)
                && (!rows().free().isEmpty() || (source instanceof Source.Table table && !table.uncertain()));
    }

    private boolean isKey(Term.Column column) {
        return column.occurrence().equals(occurrence)
                && occurrence.source() instanceof Source.Grouped grouped
                && column.index() < grouped.keyCount();
    }

    private static boolean isComputed(Term.Column column) {
        Source source = column.occurrence().source();
        return source instanceof Source.Grouped grouped
                ? column.index() >= grouped.keyCount()
                : source instanceof Source.Ranked && column.index() == source.width() - 1;
    }

    private static List<Term.Column> columnsOf(Term term) {
        return term instanceof Term.Column column
                ? List.of(column)
                : term.operands().stream()
                        .flatMap(operand -> columnsOf(operand).stream())
                        .distinct()
                        .toList();
    }

    private Block rows() {
        return occurrence.source().blocks().get(0);
    }

    Use lower() {
        return occurrence.source() instanceof Source.Grouped grouped
                ? aggregation(grouped)
                : numbering((Source.Ranked) occurrence.source());
    }

    private Use aggregation(Source.Grouped grouped) {
        int keyCount = grouped.keyCount();
        IntStream.range(0, keyCount).forEach(key -> columns.add(merged(key)));
        List<@Nullable Coded> terms = new ArrayList<>();
        IntStream.range(0, keyCount).forEach(key -> terms.add(ifRead(key)));
        Map<Integer, Integer> arguments = new LinkedHashMap<>();
        boolean countsDuplicates = false;
        for (int column = keyCount; column < grouped.width(); column++) {
            Term value = occurrence.column(column);
            if (isRead.test(value) || limits.stream().anyMatch(limit -> limit.value.equals(value))) {
                AggregateFunction function = grouped.functions().get(column - keyCount);
                arguments.put(column, argument(function));
                countsDuplicates |= function.countsDuplicates();
            }
        }
        if (countsDuplicates) {
            addIdentity(grouped.identity());
        }
        if (arguments.isEmpty() && keyCount == 0) {
            return new Use(
                    lowering.view(new Block(List.of(), List.of(), List.of()), new int[0])
                            .view(),
                    List.of());
        }
        Lowering.Use rows = view();
        terms.addAll(rows.inputs());
        if (arguments.isEmpty()) {
            return new Use(rows.view(), terms);
        }
        List<Aggregation.Aggregate> aggregates = new ArrayList<>();
        arguments.forEach((column, argument) -> {
            AggregateFunction function = grouped.functions().get(column - keyCount);
            Term value = occurrence.column(column);
            aggregates.add(new Aggregation.Aggregate(
                    function.kind(),
                    argument,
                    function.isDistinct(),
                    value.type().domain(),
                    isRead.test(value),
                    thresholds(value, rows.inputs())));
            if (isRead.test(value)) {
                terms.add(Coded.exactly(value));
            }
        });
        int[] keys = withInputs(IntStream.range(0, keyCount), rows);
        return new Use(
                lowering.shared(
                        List.of(rows.view(), Arrays.toString(keys), keyCount == 0, aggregates),
                        () -> new Aggregation(rows.view(), keys, keyCount == 0, aggregates)),
                terms);
    }

    private int argument(AggregateFunction function) {
        boolean countsRows = function.kind() == Aggregation.Kind.COUNT
                && !function.isDistinct()
                && (function.argument() == Goal.NONE
                        || !rows().select().get(function.argument()).isNullable());
        return countsRows ? Goal.NONE : position(merged(function.argument()));
    }

    private Use numbering(Source.Ranked ranked) {
        RankFunction function = ranked.function();
        int last = ranked.width() - 1;
        List<@Nullable Coded> terms = new ArrayList<>();
        for (int column = 0; column < last; column++) {
            if (ifRead(column) != null) {
                columns.add(Coded.exactly(rows().select().get(column)));
                terms.add(ifRead(column));
            }
        }
        int[] partition = function.partition().stream()
                .mapToInt(column -> position(merged(column)))
                .toArray();
        List<Numbering.SortKey> order = function.order().stream()
                .map(key -> new Numbering.SortKey(position(merged(key.column())), key.isDescending(), key.nullsFirst()))
                .toList();
        addIdentity(ranked.identity());
        terms.addAll(Collections.nCopies(columns.size() - terms.size(), null));
        Lowering.Use rows = view();
        terms.addAll(rows.inputs());
        Term value = occurrence.column(last);
        Numbering.Rank rank = new Numbering.Rank(
                function.kind() == RankFunction.Kind.DENSE_RANK,
                value.type().domain(),
                isRead.test(value),
                thresholds(value, rows.inputs()));
        if (rank.isRead()) {
            terms.add(Coded.exactly(value));
        }
        int[] keys = withInputs(Arrays.stream(partition).distinct(), rows);
        return new Use(
                lowering.shared(
                        List.of(rows.view(), Arrays.toString(keys), order, rank),
                        () -> new Numbering(rows.view(), keys, order, rank)),
                terms);
    }

    private @Nullable Coded ifRead(int column) {
        return isRead.test(occurrence.column(column)) ? Coded.exactly(occurrence.column(column)) : null;
    }

    private Coded merged(int column) {
        Term term = rows().select().get(column);
        return new Coded(term, term.type().merged().domain());
    }

    private void addIdentity(int from) {
        IntStream.range(from, rows().select().size())
                .forEach(column -> position(Coded.exactly(rows().select().get(column))));
    }

    private int position(Coded column) {
        if (!columns.contains(column)) {
            columns.add(column);
        }
        return columns.indexOf(column);
    }

    private Lowering.Use view() {
        List<Coded> readByLimits = limits.stream()
                .flatMap(limit -> columnsOf(limit.limit).stream())
                .filter(column -> !isKey(column))
                .map(Coded::exactly)
                .toList();
        return lowering.view(
                rows().filter(onRows)
                        .selecting(columns.stream().map(Coded::term).toList()),
                columns.stream().mapToInt(Coded::domain).toArray(),
                readByLimits);
    }

    /** A correlated source has its own groups for each value of its inputs. */
    private int[] withInputs(IntStream keys, Lowering.Use rows) {
        return IntStream.concat(
                        keys, IntStream.range(columns.size(), rows.view().arity()))
                .toArray();
    }

    private List<Threshold> thresholds(Term value, List<Coded> inputs) {
        List<Threshold> thresholds = new ArrayList<>();
        for (Limit limit : limits) {
            if (limit.value.equals(value)) {
                Relationship relationship = limit.compare.relationship();
                Goal.Call test = lowering.requests()
                        .call(Term.call(limit.compare, value, limit.limit), Goal.NONE, Goal.NONE, column -> {
                            if (column.equals(value)) {
                                return Goal.NONE;
                            }
                            return isKey(column)
                                    ? column.index()
                                    : columns.size() + inputs.indexOf(Coded.exactly(column));
                        });
                thresholds.add(new Threshold(
                        relationship == Relationship.GREATER || relationship == Relationship.GREATER_OR_EQUAL, test));
            }
        }
        return thresholds;
    }
}
