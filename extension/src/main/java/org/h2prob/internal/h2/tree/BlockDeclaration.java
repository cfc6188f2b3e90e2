package org.h2prob.internal.h2.tree;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.h2.api.ErrorCode;
import org.h2.command.Parser;
import org.h2.constraint.Constraint;
import org.h2.engine.Right;
import org.h2.engine.SessionLocal;
import org.h2.expression.ExpressionColumn;
import org.h2.message.DbException;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.util.HasSQL;
import org.h2.util.StringUtils;
import org.h2prob.internal.Problem;

/**
 * Stores which rows of a table exclude each other, as two check constraints that are recognised by their names.
 *
 * <p>The <em>key</em> checks that the key columns are not NULL. H2 silently drops it with its only column, so a
 * <em>mark</em> on the probability column stays behind to turn that loss into an error. Neither calls a function of
 * ours, so both survive renames, {@code SCRIPT}, and opening the database without our jar. The names are stored format.
 *
 * <p>A key that is to replace another is <em>pending</em> until that one is gone, so a process that is killed on the way
 * leaves either the old declaration or the new one.
 */
public final class BlockDeclaration {
    private static final String KEY = "PROB_BLOCK_KEY_";
    private static final String PENDING_KEY = "PROB_BLOCK_PENDING_";
    private static final String MARK = "PROB_BLOCK_MARK_";
    private static final int QUOTED = HasSQL.DEFAULT_SQL_FLAGS;

    private final SessionLocal session;
    private final Table table;

    /** Looks up a table by its SQL name, and checks that the caller may alter it. */
    public BlockDeclaration(SessionLocal session, String tableName) {
        this.session = session;
        Parser parser = new Parser(session);
        table = parser.parseTableName(tableName);
        checkAllRead(parser, tableName);
        session.getUser().checkTableRight(table, Right.SCHEMA_OWNER);
    }

    /** Returns the columns that define a table's blocks, or none. */
    static List<Column> key(Table table) {
        List<Constraint> keys = constraints(table, KEY);
        if (keys.isEmpty()) {
            keys = constraints(table, PENDING_KEY);
        }
        Set<Set<Column>> declared = keys.stream()
                .map(key -> Set.copyOf(key.getReferencedColumns(table)))
                .collect(Collectors.toSet());
        if (declared.size() == 1) {
            Set<Column> columns = declared.iterator().next();
            return Arrays.stream(table.getColumns()).filter(columns::contains).toList();
        }
        if (keys.isEmpty() && constraints(table, MARK).isEmpty()) {
            return List.of();
        }
        throw Problem.BLOCKS_LOST.error("Table " + table.getTraceSQL()
                + " was declared to have exclusive rows, but "
                + (keys.isEmpty() ? "the declaration has lost its columns." : "by two different keys.")
                + " Call PROB_EXCLUSIVE again, or PROB_INDEPENDENT to take it back");
    }

    /** Declares the blocks, in an order of steps after each of which the rows are not read as independent. */
    public void declare(Connection connection, List<String> columnNames) throws SQLException {
        Column probability = UncertainTable.probabilityColumn(table);
        if (probability == null) {
            throw Problem.BAD_TABLE.error("Table " + table.getTraceSQL()
                    + " has no PROBABILITY column, so its rows cannot exclude each other. Add one first");
        }
        List<Column> key = columnNames.stream().map(this::column).distinct().toList();
        if (key.isEmpty() || key.contains(probability)) {
            throw Problem.BAD_ARGUMENT.error(
                    "Name at least one column, other than the probability, whose equal values make a block");
        }
        List<Constraint> oldKeys = constraints(table, KEY);
        try (Statement statement = connection.createStatement()) {
            if (oldKeys.isEmpty() && constraints(table, PENDING_KEY).size() == 1) {
                promotePendingKey(statement);
                oldKeys = constraints(table, KEY);
            }
            drop(statement, constraints(table, PENDING_KEY));
            // H2 cannot rename a constraint of a temporary table, whose rows outlive no process.
            boolean pending = !oldKeys.isEmpty() && !table.isTemporary();
            add(statement, pending ? PENDING_KEY : KEY, key);
            if (constraints(table, MARK).isEmpty()) {
                add(statement, MARK, List.of(probability));
            }
            drop(statement, oldKeys);
            if (pending) {
                promotePendingKey(statement);
            }
        }
    }

    private void promotePendingKey(Statement statement) throws SQLException {
        statement.execute("ALTER TABLE " + table.getSQL(QUOTED) + " RENAME CONSTRAINT "
                + constraints(table, PENDING_KEY).get(0).getSQL(QUOTED) + " TO " + freeName(KEY));
    }

    /** Makes the rows independent again. */
    public void retract(Connection connection) throws SQLException {
        session.commit(true);
        try (Statement statement = connection.createStatement()) {
            drop(statement, constraints(table, PENDING_KEY));
            drop(statement, constraints(table, KEY));
            drop(statement, constraints(table, MARK));
        }
    }

    private Column column(String name) {
        Parser parser = new Parser(session);
        if (!(parser.parseExpression(name) instanceof ExpressionColumn column)
                || column.getOriginalTableAliasName() != null) {
            throw notAName(name);
        }
        checkAllRead(parser, name);
        Column found = table.findColumn(column.getOriginalColumnName());
        if (found == null) {
            throw DbException.get(ErrorCode.COLUMN_NOT_FOUND_1, column.getOriginalColumnName());
        }
        return found;
    }

    private static void checkAllRead(Parser parser, String name) {
        if (Fields.get(parser, "tokenIndex", Integer.class)
                != Fields.get(parser, "tokens", List.class).size() - 1) {
            throw notAName(name);
        }
    }

    private static RuntimeException notAName(String text) {
        return Problem.BAD_ARGUMENT.error(
                StringUtils.quoteStringSQL(text) + " is not a name. Put a name with other characters in double quotes");
    }

    private String freeName(String prefix) {
        int number = 1;
        while (table.getSchema().findConstraint(session, prefix + number) != null) {
            number++;
        }
        return '"' + prefix + number + '"';
    }

    private void add(Statement statement, String prefix, List<Column> columns) throws SQLException {
        String check = columns.stream()
                .map(column -> column.getSQL(QUOTED) + " IS NOT NULL")
                .collect(Collectors.joining(" AND "));
        statement.execute("ALTER TABLE " + table.getSQL(QUOTED) + " ADD CONSTRAINT " + freeName(prefix) + " CHECK ("
                + check + ')');
    }

    private void drop(Statement statement, List<Constraint> constraints) throws SQLException {
        for (Constraint constraint : constraints) {
            statement.execute("ALTER TABLE " + table.getSQL(QUOTED) + " DROP CONSTRAINT " + constraint.getSQL(QUOTED));
        }
    }

    private static List<Constraint> constraints(Table table, String prefix) {
        List<Constraint> found = new ArrayList<>();
        for (Constraint constraint : Portable.constraints(table)) {
            if (constraint.getConstraintType() == Constraint.Type.CHECK
                    && constraint.getName().toUpperCase(Locale.ROOT).contains(prefix)) {
                found.add(constraint);
            }
        }
        return found;
    }
}
