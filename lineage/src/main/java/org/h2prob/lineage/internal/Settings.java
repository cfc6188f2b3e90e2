package org.h2prob.lineage.internal;

import org.h2prob.lineage.internal.method.Method;

/**
 * What the user may choose about one call.
 *
 * @param method the route to take, or {@link Method#BY_COST}
 * @param maxDerived the most tuples that a recursion may derive
 * @param maxSamples the most draws for one estimate
 * @param seed the seed of the estimates
 */
public record Settings(Method method, long maxDerived, long maxSamples, long seed) {
    public static final Settings DEFAULT = new Settings(Method.BY_COST, 10_000_000, 1_000_000_000, 0);

    public Settings with(Method forced) {
        return new Settings(forced, maxDerived, maxSamples, seed);
    }
}
