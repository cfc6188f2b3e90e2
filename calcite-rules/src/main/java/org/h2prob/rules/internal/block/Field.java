package org.h2prob.rules.internal.block;

/**
 * A column of a table.
 *
 * @param name its name as SQL, quoted where needed
 */
public record Field(String name, ValueType type, boolean nullable) {}
