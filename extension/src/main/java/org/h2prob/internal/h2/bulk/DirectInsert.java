package org.h2prob.internal.h2.bulk;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2.engine.SessionLocal;
import org.h2.message.DbException;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.db.MVPrimaryIndex;
import org.h2.mvstore.tx.TransactionMap;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.table.Table;
import org.h2.value.Value;
import org.h2.value.ValueToObjectConverter;
import org.jspecify.annotations.Nullable;

/**
 * Puts rows into an embedded table's B-tree as already committed, as H2 does when it builds an index.
 *
 * <p>An INSERT writes each row three times: into the undo log, into the tree, and into the tree again at the commit. Only
 * the last row goes that way here, which brings the table's next row id and its record of changes up to date.
 */
final class DirectInsert implements BulkInsert {
    /** Equal texts and dates in a column share one object, until it proves to have more different ones than this. */
    private static final int MAX_SHARED = 1 << 15;

    private final SessionLocal session;
    private final Table table;
    private final TransactionMap<Long, SearchRow> rows;
    private final List<Map<Object, Value>> shared = new ArrayList<>();
    private @Nullable Row last;
    private long count;

    DirectInsert(SessionLocal session, String name) {
        this.session = session;
        this.table =
                session.getDatabase().getSchema(session.getCurrentSchemaName()).getTableOrView(session, name);
        this.rows = session.getTransaction().openMapX(((MVPrimaryIndex) table.getScanIndex(session)).getMVMap());
        while (shared.size() < table.getColumns().length) {
            shared.add(new HashMap<>());
        }
    }

    @Override
    public void add(@Nullable Object[] values) throws SQLException {
        try {
            if (last != null) {
                rows.putCommitted(last.getKey(), last);
            }
            Row row = table.getTemplateRow();
            for (int column = 0; column < values.length; column++) {
                row.setValue(column, value(column, values[column]));
            }
            table.convertInsertRow(session, row, null);
            row.setKey(++count);
            last = row;
        } catch (DbException | MVStoreException e) {
            throw DbException.toSQLException(e);
        }
    }

    private Value value(int column, @Nullable Object object) {
        Map<Object, Value> known = shared.get(column);
        boolean sharable = object != null && !(object instanceof Number) && known.size() < MAX_SHARED;
        return sharable ? known.computeIfAbsent(object, this::convert) : convert(object);
    }

    private Value convert(@Nullable Object object) {
        return ValueToObjectConverter.objectToValue(session, object, Value.UNKNOWN);
    }

    @Override
    public void finish() throws SQLException {
        session.lock();
        try {
            if (last != null) {
                table.addRow(session, last);
                last = null;
            }
            session.commit(false);
        } catch (DbException | MVStoreException e) {
            throw DbException.toSQLException(e);
        } finally {
            session.unlock();
        }
    }

    @Override
    public void close() {
        shared.forEach(Map::clear);
    }
}
