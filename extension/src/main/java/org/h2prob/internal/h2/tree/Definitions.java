package org.h2prob.internal.h2.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.h2.engine.SessionLocal;
import org.h2.schema.Domain;
import org.h2.schema.Schema;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.table.TableView;
import org.jspecify.annotations.Nullable;

/**
 * What a plan assumes of its tables. H2 counts changes to the schema, but not those of temporary tables, of a column's
 * NOT NULL or, in some releases, of constraints. So a plan keeps this, and compares it at each use.
 */
public final class Definitions {
    private final SessionLocal session;
    private final List<Table> tables;
    private final List<@Nullable Object> parts;
    private int compared;
    private boolean changed;

    public Definitions(SessionLocal session, List<Table> tables) {
        this.session = session;
        this.tables = tables;
        parts = new ArrayList<>();
        listParts(parts::add);
    }

    public boolean stillHold() {
        compared = 0;
        listParts(this::compare);
        return !changed && compared == parts.size();
    }

    /** A part has to be the very same object. H2's {@code equals} goes by ids, which it reuses. */
    @SuppressWarnings("ReferenceEquality")
    private void compare(@Nullable Object part) {
        changed |= compared == parts.size() || parts.get(compared++) != part;
    }

    private void listParts(Consumer<@Nullable Object> found) {
        for (Table table : tables) {
            if (!table.isValid()) {
                return;
            }
            addNamesakes(table.getName(), found);
            for (Column column : table.getColumns()) {
                found.accept(column);
                found.accept(column.getName());
                found.accept(column.getType());
                found.accept(column.isNullable());
                found.accept(column.getVisible());
                for (Domain domain = column.getDomain(); domain != null; domain = domain.getDomain()) {
                    found.accept(domain.getName());
                }
            }
            if (table instanceof TableView view) {
                found.accept(view.getQuerySQL());
            } else {
                Portable.indexes(table).forEach(found);
                Portable.constraints(table).forEach(constraint -> found.accept(constraint.getName()));
            }
        }
    }

    /** Adds the name, and the tables that it could stand for. */
    private void addNamesakes(String name, Consumer<@Nullable Object> found) {
        found.accept(name);
        String[] path = session.getSchemaSearchPath();
        for (int i = -1; i < (path == null ? 0 : path.length); i++) {
            Schema schema =
                    session.getDatabase().findSchema(i < 0 || path == null ? session.getCurrentSchemaName() : path[i]);
            found.accept(schema == null ? null : schema.resolveTableOrView(session, name));
        }
    }
}
