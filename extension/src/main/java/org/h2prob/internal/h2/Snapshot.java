package org.h2prob.internal.h2;

import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.h2.command.Command;
import org.h2.engine.DbObject;
import org.h2.engine.SessionLocal;
import org.h2.index.Index;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.db.MVIndex;
import org.h2.mvstore.db.MVTable;
import org.h2.table.Table;
import org.h2.value.VersionedValue;
import org.h2prob.internal.h2.tree.Portable;

/**
 * Pins tables to one committed state for the rest of the running statement.
 *
 * <p>H2 pins only the tables that the statement names, and cannot add to them, so the statement's snapshot has to be
 * replaced by a newer one. That is done only when a table is missing: once, however many rows make a call.
 */
final class Snapshot {
    private final SessionLocal session;
    private final Set<DbObject> pinned = Collections.newSetFromMap(new IdentityHashMap<>());
    private boolean knowsStatement;
    private int replacements;
    private int statements;

    Snapshot(SessionLocal session) {
        this.session = session;
    }

    /** Returns a number that changes with the statement. */
    int statements() {
        return statements;
    }

    /** Notes that another statement has started. */
    void forget() {
        statements++;
        pinned.clear();
        knowsStatement = false;
    }

    /** Returns how often the snapshot was replaced. Reads are of one state if this is the same before and after. */
    int replacements() {
        return replacements;
    }

    @SuppressWarnings("unchecked")
    void cover(List<Table> tables) {
        Command statement = session.getCurrentCommand();
        if (!knowsStatement && statement != null) {
            pinned.addAll(statement.getDependencies());
        }
        knowsStatement = true;
        if (!pinned.addAll(tables)) {
            return;
        }
        HashSet<MVMap<Object, VersionedValue<Object>>> maps = new HashSet<>();
        for (DbObject object : pinned) {
            if (object instanceof MVTable table) {
                for (Index index : Portable.indexes(table)) {
                    if (index instanceof MVIndex<?, ?> stored) {
                        maps.add((MVMap<Object, VersionedValue<Object>>) (MVMap<?, ?>) stored.getMVMap());
                    }
                }
            }
        }
        session.getTransaction().markStatementStart(maps);
        replacements++;
    }
}
