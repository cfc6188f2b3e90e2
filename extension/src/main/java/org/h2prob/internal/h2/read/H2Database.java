package org.h2prob.internal.h2.read;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.h2.api.ErrorCode;
import org.h2.message.DbException;
import org.h2.result.Row;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.internal.h2.values.CodedNumbers;
import org.h2prob.internal.h2.values.Dictionary;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.Numbers;
import org.h2prob.lineage.internal.data.PathGuard;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Scan;
import org.jspecify.annotations.Nullable;

/** One call's reading of the database, for one query. */
public final class H2Database implements Database, AutoCloseable {
    /** H2's errors that one row can cause and another not, besides SQL's data exceptions, whose states start with 22. */
    private static final Set<Integer> ERRORS_OF_VALUES = Set.of(
            ErrorCode.INVALID_VALUE_2,
            ErrorCode.PARSE_ERROR_1,
            ErrorCode.FEATURE_NOT_SUPPORTED_1,
            ErrorCode.SCALAR_SUBQUERY_CONTAINS_MORE_THAN_ONE_ROW);

    private final PreparedRequests requests;
    private final Facts facts;
    private final Budget budget;
    private final long maxDerived;
    private final @Nullable Dictionary[] dictionaries;
    private final IntFunction<Dictionary> dictionaryOf = this::dictionary;
    private final List<LiveQueries> started = new ArrayList<>();
    private final BitSet startedFunctions = new BitSet();
    private @Nullable CertainRecursions recursions;
    private long applications;

    public H2Database(PreparedRequests requests, Facts facts, Budget budget, long maxDerived) {
        this.requests = requests;
        this.facts = facts;
        this.budget = budget;
        this.maxDerived = maxDerived;
        dictionaries = new Dictionary[requests.domains.size()];
    }

    @Override
    public Rows read(Scan scan) {
        PreparedScan prepared = requests.scan(scan.id());
        start(prepared.live);
        budget.stage("reading rows");
        Collector rows = new Collector(scan, prepared, prepared.cost());
        prepared.forEach(budget, rows);
        if (prepared.uncertain != null && prepared.isWholeTable()) {
            facts.of(prepared.uncertain).markComplete();
        }
        return rows.done();
    }

    @Override
    public long cost(Scan scan) {
        return requests.scan(scan.id()).cost();
    }

    @Override
    public boolean isIndexed(Scan scan, int column) {
        return requests.scan(scan.id()).isIndexed(column, requests.domains.get(scan.domains()[column]));
    }

    @Override
    public Rows lookUp(Scan scan, int column, int[] codes) {
        PreparedScan prepared = requests.lookUp(scan.id(), column);
        start(prepared.live);
        Dictionary keys = dictionary(scan.domains()[column]);
        Collector rows = new Collector(scan, prepared, codes.length);
        for (int i = 0; i < codes.length; i++) {
            budget.tick(i);
            prepared.key(keys.value(codes[i], Value.BIGINT));
            prepared.forEach(budget, rows);
        }
        prepared.key(null);
        return rows.done();
    }

    @Override
    public int apply(int function, int[] arguments) {
        PreparedFunction prepared = requests.function(function);
        if (!startedFunctions.get(function)) {
            startedFunctions.set(function);
            start(prepared.live);
        }
        if ((++applications & 0xF) == 0) {
            budget.check();
        }
        return prepared.apply(arguments, dictionaryOf);
    }

    @Override
    public int domainSize(int domain) {
        return dictionary(domain).size();
    }

    @Override
    public int[] ranks(int domain) {
        return dictionary(domain).ranks();
    }

    @Override
    public int compare(int domain, int a, int b) {
        return dictionary(domain).compare(a, b);
    }

    @Override
    public Numbers numbers() {
        return new CodedNumbers(requests.domains, dictionaryOf);
    }

    @Override
    public boolean isCausedByValues(RuntimeException failure) {
        return failure instanceof DbException error
                && (error.getSQLException().getSQLState().startsWith("22")
                        || ERRORS_OF_VALUES.contains(error.getErrorCode()));
    }

    @Override
    public Object identity(int domain, int code) {
        return dictionary(domain).value(code, Value.BIGINT);
    }

    @Override
    public @Nullable PathGuard pathGuard(Goal.Call extension, Goal.Call test, int path) {
        return requests.pathGuard(extension, test, path, dictionaryOf);
    }

    @Override
    public Distribution distribution() {
        return facts.distribution();
    }

    public Dictionary dictionary(int domain) {
        Dictionary dictionary = dictionaries[domain];
        if (dictionary == null) {
            dictionary = requests.domains.get(domain).open(requests.text.session(), budget);
            dictionaries[domain] = dictionary;
        }
        return dictionary;
    }

    private void start(LiveQueries queries) {
        if (started.contains(queries)) {
            return;
        }
        started.add(queries);
        queries.forgetResults();
        if (!queries.recursiveReads().isEmpty()) {
            if (recursions == null) {
                recursions = new CertainRecursions(requests.text, budget, maxDerived);
            }
            recursions.takeOver(queries);
        }
    }

    @Override
    public void close() {
        started.forEach(LiveQueries::forgetResults);
        if (recursions != null) {
            recursions.close();
        }
    }

    /** Codes the rows of a scan into columns. */
    private final class Collector implements Consumer<Row> {
        private final PreparedScan scan;
        private final Dictionary[] coders;
        private final int[][] columns;
        private final @Nullable TableFacts table;
        private final boolean computes;
        private int[] rowFacts = {};
        private int capacity;
        private int size;

        Collector(Scan relation, PreparedScan scan, long expectedRows) {
            this.scan = scan;
            computes = scan.computes();
            coders = new Dictionary[relation.arity()];
            columns = new int[relation.arity()][0];
            for (int i = 0; i < coders.length; i++) {
                coders[i] = dictionary(relation.domains()[i]);
                coders[i].expect(expectedRows);
            }
            table = scan.uncertain == null ? null : facts.of(scan.uncertain);
            if (table != null) {
                table.expect(expectedRows, scan.isWholeTable());
            }
            if (scan.isWholeTable()) {
                grow(expectedRows);
            }
        }

        @Override
        public void accept(Row row) {
            if (size == capacity) {
                grow(Math.max(8, 2L * size));
            }
            if (computes && (size & 0xF) == 0xF) {
                budget.check();
            }
            for (int i = 0; i < columns.length; i++) {
                columns[i][size] = coders[i].code(scan.value(row, i));
            }
            if (table != null) {
                rowFacts[size] = table.fact(row);
            }
            size++;
        }

        private void grow(long rows) {
            if (rows > Integer.MAX_VALUE / 2) {
                throw new LimitExceededException("A table has more than a billion rows. Narrow it with a condition");
            }
            for (int i = 0; i < columns.length; i++) {
                columns[i] = budget.grow(columns[i], rows);
            }
            if (table != null) {
                rowFacts = budget.grow(rowFacts, rows);
            }
            capacity = (int) rows;
        }

        Rows done() {
            return new Rows(size, columns, table == null ? null : rowFacts);
        }
    }
}
