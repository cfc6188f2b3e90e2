package org.h2prob;

import java.util.List;

/**
 * One way that things may be: exactly these of a query's facts are present.
 *
 * @param probability is not conditioned on the query, and is 0 where it is too small for a double
 * @param logProbability the natural logarithm of the probability, which does not underflow
 */
public record World(List<Fact> facts, double probability, double logProbability) {
    /** Keeps an unmodifiable copy of the facts. */
    public World {
        facts = List.copyOf(facts);
    }
}
