/**
 * The route along the query plan: it runs a query in normal form on annotated relations, so that each answer's label
 * is its lineage. Start at {@code PlanBuilder}. {@code BodyLoader} decides which rows to read, and {@code
 * VariableElimination} in which order to join them.
 */
@NullMarked
package org.h2prob.lineage.internal.route.plan;

import org.jspecify.annotations.NullMarked;
