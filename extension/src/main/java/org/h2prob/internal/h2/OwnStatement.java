package org.h2prob.internal.h2;

import org.h2.command.Command;
import org.h2.engine.Session;
import org.h2.engine.SessionLocal;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the statement around a call when there is none, as under the Java API. It holds the session's lock,
 * starts the clock of the query timeout, and in the end releases the snapshot.
 */
final class OwnStatement implements AutoCloseable {
    private final SessionLocal session;
    private final @Nullable Session previous;

    OwnStatement(SessionLocal session) {
        this.session = session;
        session.waitIfExclusiveModeEnabled();
        session.lock();
        try (Command command = session.prepareLocal("SELECT NULL")) {
            session.startStatementWithinTransaction(command);
        } catch (RuntimeException e) {
            session.unlock();
            throw e;
        }
        previous = session.setThreadLocalSession();
    }

    @Override
    public void close() {
        try {
            session.resetThreadLocalSession(previous);
            session.endStatement();
            if (session.getAutoCommit() && session.isOpen()) {
                session.commit(false);
            }
        } finally {
            session.unlock();
        }
    }
}
