package org.h2prob.rules.internal.block;

/**
 * A column of a table.
 *
 * @param name for people to read
 */
public record Field(String name, ValueType type, boolean nullable) {}
