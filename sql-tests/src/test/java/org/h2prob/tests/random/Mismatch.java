package org.h2prob.tests.random;

/** A call that failed, or gave another result than the oracle. */
final class Mismatch extends Exception {
    private static final long serialVersionUID = 1;

    /** Shrinking keeps this the same, so that it does not drift to another fault. */
    final String symptom;

    Mismatch(String symptom, String details, Throwable cause) {
        super(details, cause);
        this.symptom = symptom;
    }
}
