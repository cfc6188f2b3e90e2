/**
 * The way in: {@link org.h2prob.lineage.internal.Inference} takes a query and a database to results. The rest of this
 * package offers the planner the routes from rows to a lineage, and hands each lineage to the solvers.
 */
@NullMarked
package org.h2prob.lineage.internal;

import org.jspecify.annotations.NullMarked;
