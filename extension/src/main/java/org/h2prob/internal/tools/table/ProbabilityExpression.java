package org.h2prob.internal.tools.table;

import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.h2prob.internal.h2.bulk.RowFunction;
import org.jspecify.annotations.Nullable;

/**
 * A constant or an SQL expression that {@code --probability} gives in place of a column.
 *
 * <p>Its divisions are those of real numbers. In SQL {@code score / 1000} and {@code 1 / 3} would both be 0, which is a
 * valid probability and is never what was meant.
 */
record ProbabilityExpression(String text) {
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.]*");
    private static final Pattern QUOTED_OR_SLASH = Pattern.compile("'[^']*'|\"[^\"]*\"|/");

    /** Returns whether the text can only be meant as the name of a column. */
    static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    /** Returns whether the expression is sound in a table with these columns, as far as their names tell. */
    boolean fits(String table, List<String> names) {
        return !isName(text) && fault(table, names) == null;
    }

    /** Returns whether the expression reads no column. */
    boolean isConstant(String table) {
        return fits(table, List.of());
    }

    private @Nullable String fault(String table, List<String> names) {
        try {
            compile(
                            table,
                            names.stream()
                                    .map(name -> new Column(name, Column.TEXT))
                                    .toList())
                    .close();
            return null;
        } catch (SQLException e) {
            // Any other error may be due to the types, which are not known yet.
            return RowFunction.isMisspelt(e) ? RowFunction.cause(e) : null;
        }
    }

    RowFunction compile(String table, List<Column> columns) throws SQLException {
        // A constant may be written as a cell would be, such as 90% or 0,9.
        String sql = Probabilities.isValid(text, "")
                ? Double.toString(Probabilities.parse(text, false))
                : QUOTED_OR_SLASH
                        .matcher(text)
                        .replaceAll(found -> found.group().equals("/") ? "* CAST(1 AS DOUBLE) /" : "$0");
        return new RowFunction(
                table,
                columns.stream().map(Column::name).toList(),
                columns.stream().map(Column::type).toList(),
                sql);
    }

    /** Returns the message for an expression that no table took. */
    static String whyUnused(String text, List<FileTable> tables) {
        if (tables.isEmpty()) {
            return "--probability is for files, and none is given";
        }
        FileTable first = tables.get(0);
        String fault = new ProbabilityExpression(text).fault(first.name(), first.namesInFile());
        return fault == null
                ? "--probability " + text + " applies to no file, since each is certain or has its own;"
                        + " name the table, as in --probability '" + first.name() + "=" + text + "'"
                : "--probability '" + text + "' is neither a column nor an expression over the columns of a file: "
                        + fault + "; " + first.name() + " has " + String.join(", ", first.namesInFile());
    }
}
