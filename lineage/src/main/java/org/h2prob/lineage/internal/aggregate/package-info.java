/**
 * Evaluates aggregations and numberings on annotated tables. Gates give the outcome of a group in every world, and so
 * serve every question. Where only probabilities are wanted, {@link org.h2prob.lineage.internal.aggregate.Summaries}
 * put new facts in the place of those gates.
 */
@NullMarked
package org.h2prob.lineage.internal.aggregate;

import org.jspecify.annotations.NullMarked;
