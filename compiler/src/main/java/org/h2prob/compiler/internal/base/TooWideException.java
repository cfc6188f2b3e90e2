package org.h2prob.compiler.internal.base;

import org.h2prob.compiler.LimitExceededException;

/** Work was refused for the width of its input, so that a method that does not depend on width may still succeed. */
public final class TooWideException extends LimitExceededException {
    private static final long serialVersionUID = 1L;

    public TooWideException(String message) {
        super(message);
    }
}
