package org.h2prob.compiler.internal.estimate;

import org.h2prob.compiler.internal.base.Bounds;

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

    /** Returns whether every number between two bounds is a good enough estimate, so that nothing need be drawn. */
    public boolean followsFrom(Bounds bounds) {
        return bounds.low() > 0 && bounds.high() <= (1 + epsilon) * bounds.low();
    }
}
