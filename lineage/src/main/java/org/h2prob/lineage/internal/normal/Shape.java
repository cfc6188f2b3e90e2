package org.h2prob.lineage.internal.normal;

/** Where a query lies in the dichotomy, which says what it can cost on the worst data. */
public enum Shape {
    INVERSION_FREE("hierarchical and inversion-free, so its lineage has constant width on any data"),
    COMPARISONS("hierarchical and inversion-free but for its comparisons. One comparison between two atoms keeps the"
            + " width constant on any data; with more, it may grow with the treewidth of the data"),
    INVERSION("hierarchical, but it has an inversion, so its width may grow with the treewidth of the data"),
    NOT_HIERARCHICAL("not hierarchical, so its width may grow with the treewidth of the data"),
    NESTED(
            "not one union of conjunctive queries (it has negation, recursion, an aggregate or a nested union), so its width may grow"
                    + " with the treewidth of the data");

    private final String consequence;

    Shape(String consequence) {
        this.consequence = consequence;
    }

    /** Returns whether the query is inversion-free once its comparisons are left out. */
    public boolean isInversionFree() {
        return this == INVERSION_FREE || this == COMPARISONS;
    }

    @Override
    public String toString() {
        return consequence;
    }
}
