package org.h2prob.internal.h2;

/**
 * The row behind a fact.
 *
 * @param text the table's name and the row's values but its probability, as in {@code SIGHTING('wren', 3)}
 */
public record FactRow(String schema, String table, long rowId, String text) {}
