package org.h2prob.internal.functions;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Types;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueDouble;
import org.h2.value.ValueVarchar;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.RowSet;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.h2.Call;
import org.h2prob.internal.h2.FactRow;
import org.h2prob.internal.h2.ResultTable;
import org.h2prob.lineage.internal.worlds.CompiledLineage;
import org.h2prob.lineage.internal.worlds.Export;
import org.h2prob.lineage.internal.worlds.WitnessSets;
import org.jspecify.annotations.Nullable;

/** The functions about a query's worlds and facts, which all need more of its lineage than one probability. */
public final class WorldFunctions {
    /** The most that H2's NUMERIC holds. */
    private static final int MAX_DIGITS = 100_000;

    private final Call call;
    private final Budget budget;
    private final BoundQuery query;

    /** Sets of rows, with the encoding that numbers them. */
    private record Sets(OneHot encoding, Stream<RowSet> stream) {
        static Sets of(CompiledLineage lineage, Function<CompiledLineage, Stream<RowSet>> question) {
            return new Sets(lineage.encoding(), question.apply(lineage));
        }
    }

    private WorldFunctions(Call call, String sql, Value[] values) {
        this.call = call;
        this.budget = call.budget();
        this.query = call.bind(sql, values);
    }

    public static ResultTable worlds(Call call, @Nullable String sql, @Nullable Long max, Value[] values) {
        return sets(
                call,
                "WORLD",
                sql,
                max,
                values,
                query -> Sets.of(query.compile(), lineage -> lineage.worlds(call.budget())));
    }

    public static ResultTable topWorlds(Call call, @Nullable String sql, @Nullable Long k, Value[] values) {
        return sets(
                call,
                "WORLD",
                sql,
                k,
                values,
                query -> Sets.of(
                        Objects.requireNonNull(k) > 1 ? query.compile() : query.analyse(),
                        lineage -> lineage.topWorlds(call.budget())));
    }

    public static ResultTable samples(
            Call call, @Nullable String sql, @Nullable Long n, @Nullable Long seed, Value[] values) {
        return sets(call, "WORLD", sql, n, values, query -> {
            if (seed == null) {
                throw Problem.BAD_ARGUMENT.error("The seed is NULL. Give any integer; the same one repeats the draws");
            }
            return Sets.of(query.compile(), lineage -> lineage.samples(seed, Objects.requireNonNull(n), call.budget()));
        });
    }

    public static ResultTable witnesses(Call call, @Nullable String sql, @Nullable Long k, Value[] values) {
        return sets(call, "WITNESS", sql, k, values, query -> {
            OneHot encoding = query.encodeForWitnesses();
            return new Sets(encoding, WitnessSets.witnesses(encoding, call.budget()));
        });
    }

    public static ResultTable facts(Call call, @Nullable String sql, Value[] values) {
        ResultTable table = withRowColumns(call.table())
                .column("PRIOR", Types.DOUBLE)
                .column("POSTERIOR", Types.DOUBLE)
                .column("INFLUENCE", Types.DOUBLE);
        if (sql != null && !call.isColumnList()) {
            WorldFunctions lineage = new WorldFunctions(call, sql, values);
            CompiledLineage compiled = lineage.analyse();
            Importance importance = compiled.importance(call.budget());
            for (int fact : compiled.facts()) {
                FactRow row = lineage.row(compiled.encoding(), fact);
                double posterior = importance.posteriors()[fact];
                table.add(
                        row.schema(),
                        row.table(),
                        row.rowId(),
                        row.text(),
                        compiled.encoding().rows().priors()[fact],
                        Double.isNaN(posterior) ? null : posterior,
                        importance.influences()[fact]);
            }
        }
        return table;
    }

    public static ResultTable shapley(Call call, @Nullable String sql, Value[] values) {
        ResultTable table = withRowColumns(call.table()).column("SHAPLEY", Types.DOUBLE);
        if (sql != null && !call.isColumnList()) {
            WorldFunctions lineage = new WorldFunctions(call, sql, values);
            OneHot encoding = lineage.encode();
            CompiledLineage.requireIndependence(encoding);
            CompiledLineage compiled = lineage.compile(encoding);
            double[] shares = compiled.shapleyValues(call.budget());
            for (int fact : compiled.facts()) {
                FactRow row = lineage.row(compiled.encoding(), fact);
                table.add(row.schema(), row.table(), row.rowId(), row.text(), shares[fact]);
            }
        }
        return table;
    }

    public static @Nullable BigDecimal count(Call call, @Nullable String sql, Value[] values) {
        if (sql == null) {
            return null;
        }
        CompiledLineage compiled = new WorldFunctions(call, sql, values).compile();
        double digits = compiled.roundedCount(call.budget()).log() / Math.log(10);
        if (digits < MAX_DIGITS + 1) {
            BigInteger count = compiled.count(call.budget());
            if (digits < MAX_DIGITS - 1 || count.compareTo(BigInteger.TEN.pow(MAX_DIGITS)) < 0) {
                return new BigDecimal(count);
            }
        }
        throw Problem.OVER_LIMIT.error("The count has about " + ((long) digits + 1) + " digits, and H2's NUMERIC holds "
                + MAX_DIGITS + ". Use the Java API: H2Prob.compile(...).count()");
    }

    public static @Nullable String export(Call call, @Nullable String sql, @Nullable String format, Value[] values) {
        if (sql == null) {
            return null;
        }
        Export export;
        try {
            export = Export.named(format == null ? "NULL" : format);
        } catch (IllegalArgumentException unknown) {
            throw Problem.BAD_ARGUMENT.error(String.valueOf(unknown.getMessage()));
        }
        WorldFunctions lineage = new WorldFunctions(call, sql, values);
        OneHot encoding = lineage.encode();
        BoundedText text = new BoundedText(call.budget());
        try {
            export.write(
                    encoding,
                    () -> lineage.compile(encoding).circuit(call.budget()),
                    row -> lineage.row(encoding, row).text(),
                    text,
                    call.budget());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static ResultTable sets(
            Call call,
            String kind,
            @Nullable String sql,
            @Nullable Long limit,
            Value[] values,
            Function<WorldFunctions, Sets> question) {
        ResultTable table = withRowColumns(call.table()
                .column(kind, Types.BIGINT)
                .column("PROB", Types.DOUBLE)
                .column("LOG_PROB", Types.DOUBLE));
        if (sql != null && !call.isColumnList()) {
            if (limit == null || limit < 0) {
                throw Problem.BAD_ARGUMENT.error("The number of results to return is "
                        + (limit == null ? "NULL" : limit) + ". Give a count that is not negative");
            }
            WorldFunctions lineage = new WorldFunctions(call, sql, values);
            Sets sets = question.apply(lineage);
            lineage.fill(table, sets.encoding, sets.stream.limit(limit).iterator());
        }
        return table;
    }

    /** Adds a row for each member of each set. A fact is in many sets, and is read from its table once. */
    private void fill(ResultTable table, OneHot encoding, Iterator<RowSet> sets) {
        budget.reserve((long) Long.BYTES * encoding.rows().count());
        Value[][] known = new Value[encoding.rows().count()][];
        for (long count = 1; sets.hasNext(); count++) {
            RowSet set = sets.next();
            Value number = ValueBigint.get(count);
            Value probability = ValueDouble.get(set.probability());
            Value log = ValueDouble.get(set.log());
            if (set.rows().length == 0) {
                table.add(number, probability, log, null, null, null, null);
            }
            for (int member : set.rows()) {
                if (known[member] == null) {
                    known[member] = cells(row(encoding, member));
                }
                Value[] row = known[member];
                table.add(number, probability, log, row[0], row[1], row[2], row[3]);
            }
        }
    }

    private static Value[] cells(FactRow row) {
        return new Value[] {
            ValueVarchar.get(row.schema()),
            ValueVarchar.get(row.table()),
            ValueBigint.get(row.rowId()),
            ValueVarchar.get(row.text())
        };
    }

    private static ResultTable withRowColumns(ResultTable table) {
        return table.column("TABLE_SCHEMA", Types.VARCHAR)
                .column("TABLE_NAME", Types.VARCHAR)
                .column("ROW_ID", Types.BIGINT)
                .column("FACT", Types.VARCHAR);
    }

    private CompiledLineage compile() {
        return query.inference().compile(query.prepared());
    }

    private CompiledLineage analyse() {
        return query.inference().analyse(query.prepared());
    }

    /** Returns the lineage by the favourite route, which numbers the rows alike in every call. */
    private OneHot encode() {
        return OneHot.of(query.inference().lineage(query.prepared()), budget);
    }

    private OneHot encodeForWitnesses() {
        return OneHot.of(query.inference().lineageForWitnesses(query.prepared()), budget);
    }

    private CompiledLineage compile(OneHot encoding) {
        return CompiledLineage.record(
                encoding, query.prepared().isMonotone(), call.settings().method(), budget);
    }

    private FactRow row(OneHot encoding, int row) {
        return query.fact(encoding.rows().origins()[row]);
    }
}
