package org.h2prob.lineage.internal.data;

import org.jspecify.annotations.Nullable;

/**
 * Rows by column, with duplicates allowed. The arrays may be longer than needed.
 *
 * @param facts the fact behind each row, the same in every scan of its table, or null if the rows are certain
 */
public record Rows(int size, int[][] columns, int @Nullable [] facts) {}
