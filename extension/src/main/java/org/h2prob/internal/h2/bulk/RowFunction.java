package org.h2prob.internal.h2.bulk;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2.api.ErrorCode;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.jdbc.JdbcConnection;
import org.h2.jdbc.JdbcException;
import org.h2.message.DbException;
import org.h2.result.Row;
import org.h2.table.Column;
import org.h2.table.TableFilter;
import org.h2.util.StringUtils;
import org.h2.value.Value;
import org.h2.value.ValueToObjectConverter;
import org.h2prob.internal.h2.tree.Tree;
import org.jspecify.annotations.Nullable;

/** A numeric SQL expression over the columns of one row, which H2 evaluates in an empty database of its own. */
public final class RowFunction implements AutoCloseable {
    /** Common headings that are keywords, and that H2 can do without. */
    public static final List<String> DISPENSABLE_KEYWORDS =
            List.of("KEY", "VALUE", "YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND");

    private final Connection connection;
    private final SessionLocal session;
    private final Expression expression;
    private final List<Column> read;
    private final Row row;

    /** Compiles the expression, for rows of a table with columns of these names and SQL types. */
    public RowFunction(String table, List<String> names, List<String> types, String sql) throws SQLException {
        JdbcConnection own = new JdbcConnection("jdbc:h2:mem:", new Properties(), null, null, false);
        this.connection = own;
        this.session = (SessionLocal) own.getSession();
        TableFilter filter;
        try (Statement statement = connection.createStatement()) {
            String quoted = StringUtils.quoteIdentifier(table);
            statement.execute(IntStream.range(0, names.size())
                    .mapToObj(i -> StringUtils.quoteIdentifier(names.get(i)) + " " + types.get(i))
                    .collect(Collectors.joining(", ", "CREATE TABLE " + quoted + "(", ")")));
            statement.execute("SET NON_KEYWORDS "
                    + DISPENSABLE_KEYWORDS.stream().filter(names::contains).collect(Collectors.joining(", ")));
            if (!(session.prepare("SELECT CAST((" + sql + "\n) AS DOUBLE PRECISION) FROM " + quoted)
                            instanceof Select select)
                    || Tree.all(select, Query.class).size() > 1
                    || !Tree.all(select, DataAnalysisOperation.class).isEmpty()) {
                throw new SQLException("it sees one row at a time, so it can have no aggregate, window or subquery");
            }
            filter = select.getTopTableFilter();
            this.expression = select.getExpressions().get(0);
        } catch (SQLException | DbException e) {
            connection.close();
            throw DbException.toSQLException(e);
        }
        this.read = Tree.all(expression, ExpressionColumn.class).stream()
                .map(ExpressionColumn::getColumn)
                .toList();
        this.row = filter.getTable().getTemplateRow();
        filter.set(row);
    }

    /** Returns the value for a row of JDBC's objects, or null for NULL. */
    public @Nullable Double apply(@Nullable Object[] values) throws SQLException {
        try {
            for (Column column : read) {
                int index = column.getColumnId();
                row.setValue(
                        index,
                        column.convert(
                                session, ValueToObjectConverter.objectToValue(session, values[index], Value.UNKNOWN)));
            }
            Value result = expression.getValue(session);
            return result.getValueType() == Value.NULL ? null : result.getDouble();
        } catch (DbException e) {
            throw e.getSQLException();
        }
    }

    /** Returns whether an error in compiling is one of syntax, or of a name that the table lacks. */
    public static boolean isMisspelt(SQLException error) {
        return Set.of(ErrorCode.SYNTAX_ERROR_1, ErrorCode.SYNTAX_ERROR_2, ErrorCode.COLUMN_NOT_FOUND_1)
                .contains(error.getErrorCode());
    }

    /** Returns the message of an error, without the statement that was built around the expression. */
    public static String cause(SQLException error) {
        if (error.getErrorCode() == ErrorCode.SYNTAX_ERROR_1 || error.getErrorCode() == ErrorCode.SYNTAX_ERROR_2) {
            return "it is not valid SQL";
        }
        return String.valueOf(error instanceof JdbcException h2 ? h2.getOriginalMessage() : error.getMessage());
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
