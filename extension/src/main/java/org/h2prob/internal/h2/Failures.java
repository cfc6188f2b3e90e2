package org.h2prob.internal.h2;

import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;
import org.h2.message.DbException;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.internal.Problem;
import org.h2prob.lineage.internal.ImpossibleEvidenceException;
import org.h2prob.lineage.internal.data.UnsupportedDataException;
import org.h2prob.lineage.internal.worlds.UnsupportedQuestionException;
import org.h2prob.rules.internal.QueryLimit;
import org.h2prob.rules.internal.UnsupportedQueryException;

/** Turns whatever ends a call into the error that the caller gets. */
final class Failures {
    private Failures() {}

    /** Throws again what is no error of the caller's, for H2 to report as it does for any function. */
    static SQLException translate(Throwable failure) {
        if (failure instanceof Problem.Raised raised) {
            return raised.toSql();
        }
        if (failure instanceof DbException own) {
            Throwable cause = own.getSQLException().getCause();
            return cause instanceof VirtualMachineError ? translate(cause) : own.getSQLException();
        }
        if (failure instanceof UnsupportedQueryException
                || failure instanceof UnsupportedDataException
                || failure instanceof UnsupportedQuestionException) {
            return Problem.UNSUPPORTED.toSql(failure.getMessage(), failure);
        }
        if (failure instanceof ImpossibleEvidenceException) {
            return Problem.IMPOSSIBLE_EVIDENCE.toSql(failure.getMessage(), failure);
        }
        if (failure instanceof LimitExceededException limit) {
            return overLimit(limit);
        }
        if (isCausedBy(failure, StackOverflowError.class)) {
            return Problem.QUERY_TOO_LARGE.toSql(
                    "The query is nested too deeply for this thread's stack. Shorten its chains of operators", null);
        }
        if (failure instanceof OutOfMemoryError) {
            return Problem.OVER_LIMIT.toSql("The call ran out of memory. Narrow the query, or enlarge the heap", null);
        }
        if (failure instanceof LinkageError) {
            return mismatch(failure);
        }
        if (failure instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) failure;
    }

    /** The virtual machine names the class or member that it misses, and so tells whose release is wrong. */
    private static SQLException mismatch(Throwable failure) {
        Throwable root =
                Stream.iterate(failure, Objects::nonNull, Throwable::getCause).reduce(failure, (outer, inner) -> inner);
        String missing = String.valueOf(root.getMessage()).replace('/', '.');
        if (missing.contains("org.h2.")) {
            return H2Version.mismatch(failure);
        }
        String library = missing.contains("com.google.common.") ? "The Guava" : "A library";
        return Problem.LIBRARY_VERSION.toSql(
                library + " on the class path is missing or too old for h2prob (" + root
                        + "). Use at least the release that h2prob's dependencies name",
                failure);
    }

    private static SQLException overLimit(LimitExceededException limit) {
        String message = String.valueOf(limit.getMessage());
        if (isCausedBy(limit, TooWideException.class)) {
            return Problem.TOO_WIDE.toSql(message, limit);
        }
        if (limit instanceof QueryLimit.Exceeded) {
            return Problem.QUERY_TOO_LARGE.toSql(message, limit);
        }
        boolean needsAdvice = message.contains("memory budget") && !message.contains("@PROB_MAX_MEMORY");
        return Problem.OVER_LIMIT.toSql(
                needsAdvice ? message + ". Narrow the query, or raise @PROB_MAX_MEMORY or the heap" : message, limit);
    }

    private static boolean isCausedBy(Throwable failure, Class<? extends Throwable> kind) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).anyMatch(kind::isInstance);
    }
}
