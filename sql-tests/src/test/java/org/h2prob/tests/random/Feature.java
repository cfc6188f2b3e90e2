package org.h2prob.tests.random;

import java.util.EnumSet;
import java.util.Set;

/**
 * What a random case may contain beyond a union of conjunctive queries with {@code <>} over integers. Each case turns
 * on a few, which finds more faults than turning on all (Groce et al., "Swarm Testing").
 */
enum Feature {
    NULLS,
    EXTREME_PROBABILITIES,
    INDEXES,
    MIXED_NUMBERS,
    MIXED_TEXT,
    ORDER_COMPARISONS,
    EXPRESSIONS,
    PARAMETERS,
    DISJUNCTION,
    SUBQUERIES,
    SET_OPERATIONS,
    DERIVED_TABLES,
    VIEWS,
    COMMON_TABLES,
    CERTAIN_QUERIES,
    BLOCKS,
    RECURSION,
    NEGATION,
    OUTER_JOINS,
    TRUTH_VALUES,
    AGGREGATES,
    RANKS,
    NEGATIVE_VALUES;

    /** The features with which adding a row can take an answer away. */
    static final Set<Feature> NOT_MONOTONE = EnumSet.of(NEGATION, OUTER_JOINS, TRUTH_VALUES, AGGREGATES, RANKS);
}
