package org.h2prob.internal.tools.text;

import java.io.IOException;

/** A file cannot be read as what it should be. The message names the file, the place and the cause. */
public final class BadFileException extends IOException {
    private static final long serialVersionUID = 1L;

    /** A fault whose message already names the file. */
    public BadFileException(String message) {
        super(message);
    }

    /** A fault of the whole file. */
    public BadFileException(String file, String cause) {
        super(file + ": " + cause);
    }

    /** A fault on one line, counted from 1. */
    public BadFileException(String file, long line, String cause) {
        this(file + ", line " + line, cause);
    }
}
