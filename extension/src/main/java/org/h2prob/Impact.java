package org.h2prob;

import java.util.OptionalDouble;

/**
 * How a fact and a query bear on each other.
 *
 * @param prior the fact's probability
 * @param posterior its probability given that the query holds; empty if the query cannot hold
 * @param influence the query's probability if the fact is present, less that if no row of its block is
 */
public record Impact(Fact fact, double prior, OptionalDouble posterior, double influence) {}
