package org.h2prob.internal.tools.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.h2.jdbc.JdbcException;
import org.h2prob.compiler.LimitExceededException;

/** A command cannot go on, for a reason that the message gives in the user's terms. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Failure(String message) {
        super(message);
    }

    /** Says where the cause arose, such as at a line of a script. */
    public Failure(String place, Throwable cause) {
        super(place + ": " + describe(cause), cause);
    }

    /** Follows an error of the database with a line of advice, if there is any. */
    public Failure(SQLException cause, Optional<String> advice) {
        super(describe(cause) + advice.map(line -> "\n" + line).orElse(""), cause);
    }

    /** Returns what to tell the user of any exception. */
    public static String describe(Throwable e) {
        if (e instanceof UncheckedIOException unchecked) {
            return describe(Objects.requireNonNull(unchecked.getCause()));
        } else if (e instanceof NoSuchFileException missing) {
            return missing.getFile() + ": no such file or folder";
        } else if (e instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied";
        } else if (e instanceof OutOfMemoryError || e.getCause() instanceof OutOfMemoryError) {
            return "out of memory; give Java more, as with JAVA_OPTS=-Xmx8g";
        } else if (e instanceof SQLException sql) {
            // H2's full message repeats the statement, which the user has in front of them.
            String message = e instanceof JdbcException h2 ? h2.getOriginalMessage() : e.getMessage();
            return message + " (SQLState " + sql.getSQLState() + ")";
        }
        boolean expected = e instanceof Failure
                || e instanceof IOException
                || e instanceof IllegalArgumentException
                || e instanceof LimitExceededException
                || e instanceof CancellationException;
        return expected && e.getMessage() != null
                ? e.getMessage()
                : "internal error: " + e + " (JAVA_OPTS=-Dh2prob.trace=true shows where)";
    }
}
