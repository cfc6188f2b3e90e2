package org.h2prob.tests.oracle;

import java.util.List;

/**
 * A query in the two forms that are needed when it is recursive, since H2's own recursion does not end on a cycle.
 *
 * @param text what the product gets
 * @param body the same without the definition of the recursive table
 * @param recursion that definition, or null
 * @param values of the parameters, which only the body has
 */
public record Query(String text, String body, Recursion recursion, List<Object> values) {
    /** The least table that holds the rows of {@code base} and those of {@code step}, which reads it. */
    public record Recursion(String name, String columns, String base, String step) {}
}
