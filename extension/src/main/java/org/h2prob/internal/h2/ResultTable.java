package org.h2prob.internal.h2;

import java.sql.ResultSet;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.h2.engine.Database;
import org.h2.tools.SimpleResultSet;
import org.h2.tools.SimpleRowSource;
import org.h2.value.DataType;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.values.Meter;
import org.jspecify.annotations.Nullable;

/** The result of a table function, held within the call's budget together with the copy that H2 makes of it. */
public final class ResultTable {
    private static final int BYTES_PER_ROW = 48;
    private static final int BYTES_PER_CELL = 8;
    private static final int BYTES_PER_NUMBER = 48;

    private record Heading(String name, TypeInfo type) {}

    private final Database database;
    private final Meter meter;
    private final List<Heading> headings = new ArrayList<>();
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    ResultTable(Database database, Budget budget) {
        this.database = database;
        meter = new Meter(budget);
    }

    /**
     * Adds a column of ours.
     *
     * @param name in upper case; it follows the database's case for names
     * @param sqlType one of {@link Types}
     */
    public ResultTable column(String name, int sqlType) {
        headings.add(new Heading(
                database.sysIdentifier(name), TypeInfo.getTypeInfo(DataType.convertSQLTypeToValueType(sqlType))));
        return this;
    }

    /** As {@link #column}, but puts it before all others. */
    public ResultTable firstColumn(String name, int sqlType) {
        column(name, sqlType);
        Collections.rotate(headings, 1);
        return this;
    }

    /** Adds a query's columns. A name that repeats, or is one of ours, gets the first suffix that is free. */
    ResultTable queryColumns(List<String> names, List<TypeInfo> types, List<String> ours) {
        List<String> taken =
                new ArrayList<>(ours.stream().map(database::sysIdentifier).toList());
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            for (int suffix = 1; contains(taken, name) || (suffix > 1 && contains(names, name)); suffix++) {
                name = names.get(i) + '_' + suffix;
            }
            taken.add(name);
            headings.add(new Heading(name, passable(name, types.get(i))));
        }
        return this;
    }

    private boolean contains(List<String> names, String name) {
        return names.stream().anyMatch(other -> database.equalsIdentifiers(other, name));
    }

    /** H2 rebuilds a function's column types from JDBC's description of them, which has no room for some. */
    private static TypeInfo passable(String name, TypeInfo type) {
        int elementType = type.getValueType() == Value.ARRAY ? ((TypeInfo) type.getExtTypeInfo()).getValueType() : -1;
        if (type.getValueType() == Value.ROW
                || type.getValueType() == Value.JAVA_OBJECT
                || elementType >= Value.ARRAY
                || elementType == Value.ENUM) {
            throw Problem.UNSUPPORTED.error("The column " + name + " has the type " + type.getTraceSQL()
                    + ", which a table function cannot return. Select its parts, or CAST it");
        }
        return switch (type.getValueType()) {
            case Value.ENUM -> TypeInfo.TYPE_VARCHAR;
            case Value.UNKNOWN -> TypeInfo.TYPE_NULL;
            default -> type;
        };
    }

    /** Adds a row of H2's values or of Java objects. The array is kept. */
    public void add(@Nullable Object... row) {
        long bytes = BYTES_PER_ROW + (long) BYTES_PER_CELL * row.length;
        for (Object cell : row) {
            bytes += cell instanceof Value value
                    ? value.getMemory()
                    : cell instanceof String text ? BYTES_PER_NUMBER + 2L * text.length() : BYTES_PER_NUMBER;
        }
        try {
            meter.add(bytes);
        } catch (LimitExceededException e) {
            throw Problem.OVER_LIMIT.error("The result does not fit in memory after " + rows.size() + " rows. "
                    + e.getMessage() + ". Ask for fewer, raise @PROB_MAX_MEMORY, or use the lazy streams of the"
                    + " Java API (H2Prob.compile)");
        }
        rows.add(row);
    }

    /** Returns the rows for H2 to read. It may be called again. */
    public ResultSet done() {
        Iterator<@Nullable Object[]> remaining = rows.iterator();
        SimpleResultSet result = new SimpleResultSet(new SimpleRowSource() {
            @Override
            public @Nullable Object @Nullable [] readRow() {
                return remaining.hasNext() ? remaining.next() : null;
            }

            @Override
            public void close() {}

            @Override
            public void reset() {
                throw new UnsupportedOperationException("H2 reads the result once");
            }
        });
        headings.forEach(heading -> describe(heading, result));
        return result;
    }

    /** H2 takes the type of a column that is declared as OTHER from its name, which keeps types that JDBC lacks. */
    private static void describe(Heading heading, SimpleResultSet result) {
        TypeInfo type = heading.type;
        int precision = (int) Math.min(type.getDeclaredPrecision(), Integer.MAX_VALUE);
        if (type.getExtTypeInfo() instanceof TypeInfo element) {
            result.addColumn(
                    heading.name, Types.ARRAY, Value.getTypeName(element.getValueType()) + " ARRAY", precision, 0);
        } else if (type.getValueType() == Value.NULL) {
            result.addColumn(heading.name, Types.NULL, 0, 0);
        } else {
            result.addColumn(
                    heading.name,
                    Types.OTHER,
                    Value.getTypeName(type.getValueType()),
                    precision,
                    type.getDeclaredScale());
        }
    }
}
