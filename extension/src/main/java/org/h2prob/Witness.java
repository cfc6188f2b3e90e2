package org.h2prob;

import java.util.List;

/**
 * A set of facts that makes a query hold, and of which no smaller part does.
 *
 * @param probability that all of the facts are present, whatever else is
 * @param logProbability the natural logarithm of the probability, which does not underflow
 */
public record Witness(List<Fact> facts, double probability, double logProbability) {
    /** Keeps an unmodifiable copy of the facts. */
    public Witness {
        facts = List.copyOf(facts);
    }
}
