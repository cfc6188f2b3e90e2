package org.h2prob.lineage.internal;

/** A probability was asked for given evidence that holds in no world of positive probability. */
public final class ImpossibleEvidenceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ImpossibleEvidenceException() {
        super("The evidence has probability 0, so nothing can be conditioned on it");
    }
}
