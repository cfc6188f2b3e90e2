package org.h2prob.compiler;

/** Work was refused because it would go past a limit. The message names the limit and the ways out. */
public class LimitExceededException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception with its message. */
    public LimitExceededException(String message) {
        super(message);
    }
}
