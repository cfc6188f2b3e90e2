package org.h2prob.lineage.internal.data;

/** A query has no support on the values that it has met, although it has on others. */
public final class UnsupportedDataException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnsupportedDataException(String message) {
        super(message);
    }
}
