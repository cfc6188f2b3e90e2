package org.h2prob;

import java.util.OptionalDouble;

/**
 * How a fact and a query bear on each other.
 *
 * @param prior the fact's probability
 * @param posterior its probability given that the query holds; empty if the query cannot hold
 * @param influence how much likelier the query is to hold with the fact than without it. For a row of a block, that
 *     is without any row of the block
 */
public record Impact(Fact fact, double prior, OptionalDouble posterior, double influence) {}
