package org.h2prob.internal;

import java.sql.SQLFeatureNotSupportedException;
import org.h2.jdbc.JdbcException;
import org.h2.message.DbException;
import org.jspecify.annotations.Nullable;

/**
 * An error with the state 0A000, "feature not supported", that does not cost a pooled connection its life.
 *
 * <p>HikariCP takes 0A000 for a dead connection and closes it, which loses the open transaction, and an in-memory
 * database with its last connection. No setting of the driver's can prevent that. So the pool's own check, and nobody
 * else, is told another state of the same class. H2 passes a {@link JdbcException} on as it is, and wraps any other.
 */
final class Refusal extends SQLFeatureNotSupportedException implements JdbcException {
    static final String STATE = "0A000";

    private static final long serialVersionUID = 1L;
    private static final String STATE_FOR_POOL = "0A100";

    /** Matches also where an application has moved the pool into a package of its own. */
    private static final String POOL_CHECK = "hikari.pool.ProxyConnection";

    private final String originalMessage;
    private @Nullable String sql;

    Refusal(@Nullable String message, int code, @Nullable Throwable cause) {
        super(message, STATE, code, cause);
        originalMessage = String.valueOf(message);
    }

    @Override
    public String getSQLState() {
        boolean poolAsks = StackWalker.getInstance()
                .walk(frames -> frames.skip(1)
                        .limit(1)
                        .anyMatch(caller -> caller.getClassName().endsWith(POOL_CHECK)));
        return poolAsks ? STATE_FOR_POOL : STATE;
    }

    @Override
    public String getMessage() {
        return sql == null ? originalMessage : DbException.buildMessageForException(this);
    }

    @Override
    public String getOriginalMessage() {
        return originalMessage;
    }

    @Override
    public @Nullable String getSQL() {
        return sql;
    }

    @Override
    public void setSQL(@Nullable String statement) {
        sql = statement;
    }
}
