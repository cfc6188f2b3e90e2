package org.h2prob.tests.oracle;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A small table, as data.
 *
 * @param types the SQL types of the columns {@code a}, {@code b} and so on
 * @param index the columns of an index, or the empty string
 */
public record Table(String name, Kind kind, List<String> types, String index, List<Row> rows) {
    public enum Kind {
        CERTAIN,
        INDEPENDENT,
        /** Rows with the same {@code a} exclude each other. */
        EXCLUSIVE
    }

    /** A row, whose values are SQL literals. A certain table ignores its probability. */
    public record Row(List<String> values, double probability) {}

    public List<String> columns() {
        return IntStream.range(0, types.size())
                .mapToObj(i -> String.valueOf((char) ('a' + i)))
                .toList();
    }

    public Table withRows(List<Row> others) {
        return new Table(name, kind, types, index, others);
    }

    /** Returns the statements that make and fill the table. Row {@code i} gets the row id {@code i + 1}. */
    List<String> script() {
        List<String> script = new ArrayList<>();
        script.add(IntStream.range(0, types.size())
                .mapToObj(i -> columns().get(i) + " " + types.get(i))
                .collect(Collectors.joining(
                        ", ", "CREATE TABLE " + name + "(", kind == Kind.CERTAIN ? ")" : ", p PROBABILITY)")));
        if (!rows.isEmpty()) {
            script.add(rows.stream()
                    .map(row -> "(" + literals(row) + ")")
                    .collect(Collectors.joining(", ", "INSERT INTO " + name + " VALUES ", "")));
        }
        return script;
    }

    String literals(Row row) {
        return String.join(", ", row.values()) + (kind == Kind.CERTAIN ? "" : ", " + row.probability());
    }
}
