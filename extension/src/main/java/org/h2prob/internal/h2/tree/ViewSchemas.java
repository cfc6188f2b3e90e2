package org.h2prob.internal.h2.tree;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.h2.command.Command;
import org.h2.engine.DbObject;
import org.h2.engine.SessionLocal;
import org.h2.message.DbException;
import org.h2.schema.Schema;
import org.h2.table.TableView;
import org.h2.util.StringUtils;
import org.h2.value.Value;

/**
 * Resolves the names of a query that stands in a stored view.
 *
 * <p>Names are resolved in the caller's schema. But H2 compiles all views in PUBLIC when it opens a database, and a view
 * may be read from any schema. There, names that resolve to nothing else are those of the view's own schema.
 */
public final class ViewSchemas {
    private ViewSchemas() {}

    /**
     * Parses a query.
     *
     * @param columnsOnly whether H2 is preparing a statement, which cannot yet tell which views it reads
     */
    public static QueryText parse(SessionLocal session, String sql, Value[] values, boolean columnsOnly) {
        if (session.getDatabase().isStarting()
                || session.equals(session.getDatabase().getSystemSession())) {
            Optional<QueryText> own =
                    schemasOfViews(allTables(session).filter(ViewSchemas::isInvalidView), sql).stream()
                            .findFirst()
                            .map(schema -> parseIn(schema, session, sql, values));
            if (own.isPresent()) {
                return own.get();
            }
        }
        try {
            return new QueryText(session, sql, values);
        } catch (DbException failure) {
            Command statement = session.getCurrentCommand();
            List<Schema> schemas = schemasOfViews(
                    columnsOnly || statement == null ? allTables(session) : statement.getDependencies().stream(), sql);
            boolean notFound = failure.getSQLException().getSQLState().startsWith("42S");
            if (!notFound || schemas.isEmpty() || (schemas.size() > 1 && !columnsOnly)) {
                throw failure;
            }
            return parseIn(schemas.get(0), session, sql, values);
        }
    }

    private static Stream<? extends DbObject> allTables(SessionLocal session) {
        return session.getDatabase().getAllSchemasNoMeta().stream()
                .flatMap(schema -> schema.getAllTablesAndViews(null).stream());
    }

    private static boolean isInvalidView(DbObject object) {
        return object instanceof TableView view && view.isInvalid();
    }

    private static List<Schema> schemasOfViews(Stream<? extends DbObject> objects, String sql) {
        String literal = StringUtils.quoteStringSQL(sql);
        return objects.filter(object ->
                        object instanceof TableView view && view.getQuerySQL().contains(literal))
                .map(view -> ((TableView) view).getSchema())
                .distinct()
                .toList();
    }

    /** Sets the field, since the setter would make H2 drop the statement that is running. */
    private static QueryText parseIn(Schema schema, SessionLocal session, String sql, Value[] values) {
        String callers = session.getCurrentSchemaName();
        Fields.set(session, "currentSchemaName", schema.getName());
        try {
            QueryText text = new QueryText(session, sql, values);
            text.useOnce();
            return text;
        } finally {
            Fields.set(session, "currentSchemaName", callers);
        }
    }
}
