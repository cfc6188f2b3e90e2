package org.h2prob.lineage.internal;

/**
 * A probability in three forms, each with a small relative error.
 *
 * @param complement one minus the value, right even where the value rounds to 1
 * @param log the natural logarithm, right even where the value underflows or rounds to 1
 */
public record Probability(double value, double complement, double log) {}
