package org.h2prob.internal.h2;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.h2.command.Command;
import org.h2.engine.DbObject;
import org.h2.engine.SessionLocal;
import org.h2.index.Index;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.db.MVIndex;
import org.h2.mvstore.db.MVTable;
import org.h2.mvstore.tx.Transaction;
import org.h2.table.Table;
import org.h2.value.VersionedValue;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Portable;
import org.h2prob.internal.h2.tree.Tree;
import org.jspecify.annotations.Nullable;

/**
 * Lets a call read all its tables in one committed state, and leaves the statement around it the state that it had.
 *
 * <p>H2 pins only the tables that a statement names, and cannot add to them. A call that needs no others shares that
 * snapshot. Any other call gets a newer one, which is put in place for as long as the call runs. It is taken once in a
 * statement, however many rows make a call.
 *
 * <pre>
 * SELECT PROB('SELECT 1 FROM site') FROM site       the statement has pinned SITE, and the call reads that state
 * SELECT PROB('SELECT 1 FROM sighting') FROM site   the call pins both tables anew, and then puts the old SITE back
 * </pre>
 */
final class Snapshot {
    private final SessionLocal session;

    /** The statement's own stored tables, once they are known. */
    private @Nullable List<Table> named;

    /** The tables of the calls' snapshot. */
    private final List<Table> pinned = new ArrayList<>();

    /** Nothing tells us when the statement ends, so this must not keep old rows for good. */
    private SoftReference<@Nullable View> ofCalls = new SoftReference<>(null);

    /** The statement's snapshot, while that of the calls is in its place. */
    private @Nullable View setAside;

    private boolean replaced;
    private int replacements;
    private int statements;

    /** The fields in which a transaction keeps its snapshot. */
    private record View(Map<Object, Object> maps, @Nullable Object undoLogs) {
        static View of(Transaction transaction) {
            return new View(new HashMap<>(maps(transaction)), Fields.find(transaction, "undoLogRootReferences"));
        }

        void putIn(Transaction transaction) {
            maps(transaction).clear();
            maps(transaction).putAll(maps);
            Fields.set(transaction, "undoLogRootReferences", undoLogs);
        }

        @SuppressWarnings("unchecked")
        private static Map<Object, Object> maps(Transaction transaction) {
            return Fields.get(transaction, "transactionMaps", Map.class);
        }
    }

    Snapshot(SessionLocal session) {
        this.session = session;
    }

    /** Returns a number that changes with the statement. */
    int statements() {
        return statements;
    }

    /** Notes that another statement has started, which has ended all snapshots. */
    void forget() {
        statements++;
        named = null;
        pinned.clear();
        ofCalls.clear();
        setAside = null;
        replaced = false;
    }

    /** Returns how often the snapshot was replaced. Reads are of one state if this is the same before and after. */
    int replacements() {
        return replacements;
    }

    /** Puts a snapshot in place that has these tables, and those of all calls in progress. */
    void cover(List<Table> tables) {
        if (named == null) {
            named = new ArrayList<>();
            Command statement = session.getCurrentCommand();
            for (DbObject object : statement == null ? Set.<DbObject>of() : statement.getDependencies()) {
                if (object instanceof MVTable table) {
                    named.add(table);
                }
            }
            pinned.addAll(named);
        }

        if (hasAll(replaced ? pinned : named, tables)) {
            return;
        }
        Transaction transaction = session.getTransaction();
        // At the higher isolation levels a table keeps its first snapshot, so there is nothing to set aside.
        if (!replaced && !named.isEmpty() && transaction.allowNonRepeatableRead()) {
            setAside = View.of(transaction);
        }
        replaced = true;
        replacements++;
        View known = ofCalls.get();
        if (known != null && hasAll(pinned, tables)) {
            known.putIn(transaction);
            return;
        }
        pinned.addAll(tables);
        pin(transaction);
        if (setAside != null) {
            ofCalls = new SoftReference<>(View.of(transaction));
        }
    }

    private static boolean hasAll(List<Table> covered, List<Table> tables) {
        for (Table table : tables) {
            boolean found = !(table instanceof MVTable);
            for (int i = 0; i < covered.size() && !found; i++) {
                found = Tree.same(table, covered.get(i));
            }
            if (!found) {
                return false;
            }
        }
        return true;
    }

    /** Gives the statement its own snapshot back. */
    void restore() {
        if (setAside != null) {
            setAside.putIn(session.getTransaction());
            setAside = null;
            replaced = false;
        }
    }

    @SuppressWarnings("unchecked")
    private void pin(Transaction transaction) {
        HashSet<MVMap<Object, VersionedValue<Object>>> maps = new HashSet<>();
        for (Table object : pinned) {
            if (object instanceof MVTable table) {
                for (Index index : Portable.indexes(table)) {
                    if (index instanceof MVIndex<?, ?> stored) {
                        maps.add((MVMap<Object, VersionedValue<Object>>) (MVMap<?, ?>) stored.getMVMap());
                    }
                }
            }
        }
        // The counter keeps a file's old pages from being overwritten. The statement's covers all later states too.
        Object statementCounter = Fields.find(transaction, "txCounter");
        Fields.set(transaction, "txCounter", null);
        try {
            transaction.markStatementStart(maps);
        } finally {
            if (statementCounter != null) {
                if (Fields.find(transaction, "txCounter") instanceof MVStore.TxCounter newer) {
                    session.getDatabase().getStore().getMvStore().deregisterVersionUsage(newer);
                }
                Fields.set(transaction, "txCounter", statementCounter);
            }
        }
    }
}
