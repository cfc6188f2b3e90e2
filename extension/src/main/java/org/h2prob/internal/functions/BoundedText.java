package org.h2prob.internal.functions;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.values.Meter;
import org.jspecify.annotations.Nullable;

/** The text of a result, within a call's budget together with the copies that are made of it. */
final class BoundedText implements Appendable {
    /** Two bytes, in a buffer that may be half empty, and again in the string. */
    private static final long BYTES_PER_CHAR = 6;

    /** H2 holds no longer text. */
    private static final int MAX_LENGTH = 1_000_000_000;

    private final StringBuilder text = new StringBuilder();
    private final Meter meter;

    BoundedText(Budget budget) {
        meter = new Meter(budget);
    }

    @Override
    public BoundedText append(CharSequence more) {
        return append(more, 0, more.length());
    }

    @Override
    public BoundedText append(CharSequence more, int start, int end) {
        makeRoom(end - start);
        text.append(more, start, end);
        return this;
    }

    @Override
    public BoundedText append(char more) {
        makeRoom(1);
        text.append(more);
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private void makeRoom(int length) {
        try {
            meter.add(BYTES_PER_CHAR * length);
        } catch (LimitExceededException e) {
            throw tooLong(e.getMessage());
        }
        if (length > MAX_LENGTH - text.length()) {
            throw tooLong("H2 holds no more");
        }
    }

    private RuntimeException tooLong(@Nullable String cause) {
        return Problem.OVER_LIMIT.error("The text does not fit in memory after " + text.length() + " characters. "
                + cause + ". Raise @PROB_MAX_MEMORY, or write it to a file with the Java API (CompiledQuery.export)");
    }
}
