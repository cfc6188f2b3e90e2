package org.h2prob.internal.tools.table;

/** A column of a file, with its SQL type. */
public record Column(String name, String type) {
    /** The type that makes a table uncertain. */
    public static final String PROBABILITY = "PROBABILITY";

    /** The type of whatever has no other. */
    public static final String TEXT = "VARCHAR";
}
