package org.h2prob.lineage.internal.route.lifted;

/** Unwinds an attempt on a query or on data for which the rules do not hold. The message says why. */
final class Unsuitable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unsuitable(String reason) {
        super(reason, null, false, false);
    }
}
