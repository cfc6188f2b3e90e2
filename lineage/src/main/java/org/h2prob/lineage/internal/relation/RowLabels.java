package org.h2prob.lineage.internal.relation;

/**
 * What the labels of rows are combined with: a join takes their product, and a projection their sum. Label 0 is the
 * zero and label 1 the one. These are the semirings of Green, Karvounarakis and Tannen, "Provenance semirings".
 */
public interface RowLabels {
    int and(int a, int b);

    int or(int a, int b);

    /** Returns the product of a range of labels, some of which it may replace by equivalent ones. */
    int and(int[] labels, int from, int to);

    /** Returns the sum of a range of labels, some of which it may replace by equivalent ones. */
    int or(int[] labels, int from, int to);

    /** Returns whether a label plus itself is that label, so that a match may be found twice or only once. */
    boolean isIdempotent();
}
