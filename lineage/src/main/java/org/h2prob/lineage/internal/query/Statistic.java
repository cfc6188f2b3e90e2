package org.h2prob.lineage.internal.query;

import java.util.List;

/** A column of an aggregate query that has a mean and a spread. Its numbers are positions among the aggregates. */
public sealed interface Statistic {
    /** A sum of multiples of counts and sums. It is 0 in a world in which its group has no row. */
    record Linear(List<Multiple> multiples) implements Statistic {}

    /**
     * A count or sum, times a factor that depends on the group alone.
     *
     * @param aggregate is {@link Goal#NONE} for the constant 1
     * @param factor the column of the query that has the factor
     */
    record Multiple(int aggregate, int factor) {}

    /** The average of the values of a sum, in the worlds in which it has one. */
    record Mean(int sum) implements Statistic {}

    /** A MIN or MAX, in the worlds in which it has a value. */
    record Extreme(int aggregate) implements Statistic {}
}
