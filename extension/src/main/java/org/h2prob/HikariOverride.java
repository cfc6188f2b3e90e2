package org.h2prob;

import com.zaxxer.hikari.SQLExceptionOverride;
import java.sql.SQLException;
import org.h2prob.internal.Problem;

/**
 * Keeps HikariCP from closing a remote connection when h2prob refuses a query, since the pool takes the state 0A000 for
 * a dead connection. Name this class in the pool's {@code exceptionOverrideClassName}. Embedded connections do not need
 * it.
 */
public final class HikariOverride implements SQLExceptionOverride {
    /** The pool calls this. */
    public HikariOverride() {}

    @java.lang.Override
    public SQLExceptionOverride.Override adjudicate(SQLException error) {
        return Problem.isRefusal(error)
                ? SQLExceptionOverride.Override.DO_NOT_EVICT
                : SQLExceptionOverride.Override.CONTINUE_EVICT;
    }
}
