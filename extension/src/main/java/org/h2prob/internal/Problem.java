package org.h2prob.internal;

import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The catalogue of our own errors. Programs depend on the states and vendor codes, so none is ever changed. */
public enum Problem {
    /** A construct with no support over uncertain rows. */
    UNSUPPORTED("0A000", 70001),
    /** The query would change something. */
    NOT_READ_ONLY("0A000", 70002),
    /** The Java API was given a connection to a server. */
    REMOTE_CONNECTION("0A000", 70003),
    /** This release does not know the internals of the H2 that is running. */
    H2_VERSION("0A000", 70004),
    /** Another library on the class path is missing, or too old. */
    LIBRARY_VERSION("0A000", 70005),

    BAD_ARGUMENT("22023", 70010),
    NOT_ONE_QUERY("22023", 70011),
    PARAMETER_COUNT("22023", 70012),
    /** A session variable of ours has a value that makes no sense. */
    BAD_SETTING("22023", 70013),
    /** A table has no usable probability column, or two. */
    BAD_TABLE("22023", 70014),
    BLOCK_OVER_ONE("22023", 70015),
    /** The columns that defined a table's blocks are gone. */
    BLOCKS_LOST("22023", 70016),
    /** Under {@code @PROB_STRICT}, a query reads no uncertain table. */
    NOTHING_UNCERTAIN("22023", 70017),

    IMPOSSIBLE_EVIDENCE("22012", 70020),

    /** Past the limit on memory, samples, derived rows or the size of a result. */
    OVER_LIMIT("54000", 70030),
    QUERY_TOO_LARGE("54000", 70031),
    TOO_WIDE("54000", 70032);

    private final String state;
    private final int code;

    Problem(String state, int code) {
        this.state = state;
        this.code = code;
    }

    /** Returns the exception to throw inside a call, whose caller gets {@link #toSql}. */
    public Raised error(String message) {
        return new Raised(this, message);
    }

    /** Returns whether an error is one of ours with the state 0A000, also after it has come from a server. */
    public static boolean isRefusal(SQLException error) {
        return Arrays.stream(values())
                .anyMatch(problem -> problem.code == error.getErrorCode() && problem.state.equals(Refusal.STATE));
    }

    public SQLException toSql(@Nullable String message, @Nullable Throwable cause) {
        return state.equals(Refusal.STATE)
                ? new Refusal(message, code, cause)
                : new SQLException(message, state, code, cause);
    }

    /** A problem on its way out of code that knows nothing of JDBC. */
    public static final class Raised extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final Problem problem;

        private Raised(Problem problem, String message) {
            super(message);
            this.problem = problem;
        }

        public SQLException toSql() {
            return problem.toSql(getMessage(), this);
        }
    }
}
