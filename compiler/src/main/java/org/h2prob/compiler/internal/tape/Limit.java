package org.h2prob.compiler.internal.tape;

/**
 * What a run of a tape may cost.
 *
 * @param work in entries of a dense table, each about a nanosecond
 * @param sparseOnly whether to give up as soon as a table of some size fills, which shows that the tape's cost is real
 */
public record Limit(double work, boolean sparseOnly) {
    /** A few minutes. */
    public static final Limit STANDARD = new Limit(2e11, false);
}
