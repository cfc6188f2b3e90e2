package org.h2prob.compiler;

import java.io.IOException;

/** A file is malformed. The message has the form {@code file:line: cause}. */
public final class FormatException extends IOException {
    private static final long serialVersionUID = 1L;

    private final long line;

    /** Creates the exception for a line, counted from 1, of the named file. */
    public FormatException(String file, long line, String cause) {
        super(file + ":" + line + ": " + cause);
        this.line = line;
    }

    /** Returns the line at fault, counted from 1. */
    public long line() {
        return line;
    }
}
