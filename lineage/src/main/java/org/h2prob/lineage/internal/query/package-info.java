/**
 * The query form: Datalog with stratified negation, recursion, aggregates and ranks, over values coded as ints. Start
 * at {@code Relation}, {@code Rule} and {@code Goal}.
 *
 * <p>Every variable and column has a <em>domain</em>. Within a domain, two values are the same exactly if their codes
 * are, and code 0 is NULL. A variable that stands in two places joins them by code, so NULL joins NULL; SQL's {@code =}
 * adds a {@link org.h2prob.lineage.internal.query.Goal.NotNull}.
 */
@NullMarked
package org.h2prob.lineage.internal.query;

import org.jspecify.annotations.NullMarked;
