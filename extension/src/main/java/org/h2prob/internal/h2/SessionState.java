package org.h2prob.internal.h2;

import java.lang.ref.SoftReference;
import org.h2.api.ErrorCode;
import org.h2.command.CommandInterface;
import org.h2.command.Prepared;
import org.h2.engine.Procedure;
import org.h2.engine.SessionLocal;
import org.h2.message.DbException;
import org.h2.result.ResultInterface;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.Fields;
import org.jspecify.annotations.Nullable;

/**
 * What we keep from one call to the next: plans, and what holds for one statement. Nothing is shared between sessions.
 *
 * <p>It poses as a statement that the session has prepared under a name. So it dies with the session, which a weak map
 * could not achieve, as plans refer to their session. And only a {@link Prepared} can see {@code Statement.cancel()}.
 */
final class SessionState extends Prepared {
    private static final String NAME = "h2prob state";

    final Snapshot snapshot;
    final StatementResults results = new StatementResults();

    final PlanCache plans = new PlanCache();
    private @Nullable SessionVariables variables;
    /** Nothing tells us when the statement ends, so this is held softly. */
    private SoftReference<@Nullable GroupProbabilities> groups = new SoftReference<>(null);

    private long schemaVersion;
    private int sessionVersion;
    private @Nullable Object statement;
    private int depth;
    private volatile @Nullable Thread interruptible;

    private SessionState(SessionLocal session) {
        super(session);
        snapshot = new Snapshot(session);
    }

    static SessionState of(SessionLocal session) {
        Procedure stored = session.getProcedure(NAME);
        if (stored != null && stored.getPrepared() instanceof SessionState state) {
            return state;
        }
        SessionState state = new SessionState(session);
        session.addProcedure(new Procedure(NAME, state));
        return state;
    }

    /** Drops what no longer holds after DDL that H2 counts, or a change of schema, variable or temporary table. */
    void refresh() {
        long schemaNow = session.getDatabase().getModificationMetaId();
        if (schemaNow != schemaVersion || session.getModificationId() != sessionVersion) {
            schemaVersion = schemaNow;
            sessionVersion = session.getModificationId();
            plans.clear();
            results.clear();
            variables = null;
        }
        noticeStatement();
    }

    /** Drops what held for one statement, if another has started. */
    void noticeStatement() {
        // H2 makes a new object for this time whenever a statement starts or ends.
        Object statementNow = Fields.find(session, "commandStartOrEnd");
        if (statementNow != statement) {
            statement = statementNow;
            snapshot.forget();
            groups.clear();
            results.clear();
        }
    }

    /** Returns the number of calls in progress. There is more than one if a query calls our functions itself. */
    int depth() {
        return depth;
    }

    void enter() {
        if (depth++ == 0) {
            setCommand(session.getCurrentCommand());
        }
    }

    void leave() {
        if (--depth == 0) {
            setCommand(null);
            interruptible = null;
        }
    }

    /** Lets an interrupt of this thread cancel the next call, for which the caller has no statement to cancel. */
    void stopOnInterrupt() {
        interruptible = Thread.currentThread();
    }

    @Override
    public void checkCanceled() {
        super.checkCanceled();
        Thread caller = interruptible;
        if (caller != null && caller.isInterrupted()) {
            throw DbException.get(ErrorCode.STATEMENT_WAS_CANCELED);
        }
    }

    /** Returns what {@code PROB()} knows of the running statement. */
    GroupProbabilities groups() {
        if (depth > 1) {
            throw Problem.UNSUPPORTED.error(
                    "PROB() with no argument cannot be used inside the query of another function."
                            + " Leave it out: PROB_ANSWERS gives each row its probability");
        }
        GroupProbabilities known = groups.get();
        if (known == null) {
            known = new GroupProbabilities(session);
            groups = new SoftReference<>(known);
        }
        return known;
    }

    SessionVariables variables() {
        if (variables == null) {
            variables = SessionVariables.of(session);
        }
        return variables;
    }

    /** Returns a number that changes whenever plans go stale. */
    long version() {
        return schemaVersion + sessionVersion;
    }

    @Override
    public boolean isTransactional() {
        return true;
    }

    @Override
    public @Nullable ResultInterface queryMeta() {
        return null;
    }

    @Override
    public int getType() {
        return CommandInterface.UNKNOWN;
    }
}
