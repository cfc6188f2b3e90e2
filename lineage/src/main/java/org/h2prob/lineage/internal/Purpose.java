package org.h2prob.lineage.internal;

/** What is wanted of the answers of a query. */
enum Purpose {
    /** Their lineages, over the stored rows alone. */
    LINEAGE,
    /** Their probabilities. */
    EXACT,
    /** Estimates or bounds, so that a lineage is of use even if it is too hard to solve. */
    ESTIMATE,
    /** Their probabilities as the weights of a mean. An unlikely answer may have a huge value, so none is negligible. */
    WEIGHTS,
    /** Only which answers there are. The probabilities of summaries are made up. */
    POSSIBILITY
}
