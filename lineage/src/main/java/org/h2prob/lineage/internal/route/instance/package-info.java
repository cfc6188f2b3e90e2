/**
 * The route along the instance's tree decomposition: the provenance of any union of conjunctive queries with {@code
 * <>}, in time linear in narrow data, with no match ever listed. Start at {@code DecomposedInstance}.
 *
 * <pre>
 * rules ─▶ pattern ─▶ events ─ decompose ─▶ trace ─ backward pass ─▶ formulas ─▶ bag program or gates
 * </pre>
 *
 * <p>The walk over the bags keeps a gate for each partial match of the query in what lies below. It does one of three
 * operations at a time: take in a fact, forget a vertex, or join two subtrees. What an operation does depends only on
 * the set of partial matches before it, so it is worked out once and then looked up.
 */
@NullMarked
package org.h2prob.lineage.internal.route.instance;

import org.jspecify.annotations.NullMarked;
