package org.h2prob.lineage.internal.worlds;

/** A question has no meaning for this query. */
public final class UnsupportedQuestionException extends UnsupportedOperationException {
    private static final long serialVersionUID = 1L;

    UnsupportedQuestionException(String message) {
        super(message);
    }
}
