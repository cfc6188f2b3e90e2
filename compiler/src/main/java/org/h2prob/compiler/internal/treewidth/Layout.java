package org.h2prob.compiler.internal.treewidth;

/**
 * How a function was cut into bags, for explanations.
 *
 * @param order what chose the bags
 * @param width the most bits that cross a bag
 * @param cost the table entries that it takes at most
 */
public record Layout(String order, int width, int bags, double cost) {
    /** Of a constant or a read-once formula. */
    public static final Layout READ_ONCE = new Layout("read-once", 0, 0, 0);
}
