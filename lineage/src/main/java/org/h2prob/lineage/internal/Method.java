package org.h2prob.lineage.internal;

import java.util.List;

/** A route from a query to its probability. */
public enum Method {
    /** Takes whichever route looks cheapest, and the next if that is too wide. */
    BY_COST("auto"),

    /** Builds the lineage along the query plan, and compiles it along a decomposition of the circuit. */
    PLAN("plan"),

    /** Builds and compiles the lineage along a tree decomposition of the instance. */
    INSTANCE("instance"),

    /** Flattens the lineage to clauses, and compiles those if they are β-acyclic or of small PS-width. */
    CLAUSES("clauses");

    private final String label;

    Method(String label) {
        this.label = label;
    }

    /**
     * Returns the method that explanations call so, in any letter case.
     *
     * @throws IllegalArgumentException if there is none; the message lists the names
     */
    public static Method named(String name) {
        for (Method method : values()) {
            if (method.label.equalsIgnoreCase(name.strip())) {
                return method;
            }
        }
        throw new IllegalArgumentException("Unknown method '" + name + "'; the methods are " + List.of(values()));
    }

    @Override
    public String toString() {
        return label;
    }
}
