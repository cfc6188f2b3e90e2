package org.h2prob.compiler.internal.estimate;

/**
 * What an estimate must achieve: to be within a factor 1 ± epsilon of the truth, with probability at least 1 − delta.
 *
 * @param maxSamples the most draws that it may take for that
 */
public record Guarantee(double epsilon, double delta, long maxSamples) {
    public Guarantee {
        if (!(epsilon > 0 && epsilon < 1 && delta > 0 && delta < 1)) {
            throw new IllegalArgumentException("epsilon and delta must be above 0 and below 1");
        }
    }
}
