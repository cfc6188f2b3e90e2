/**
 * The builder along the instance's tree decomposition: the provenance of any union of conjunctive queries with {@code
 * <>}, in time linear in narrow data, with no match ever listed.
 *
 * <pre>
 * rules ─▶ pattern ─▶ events ─ decompose ─▶ trace ─ backward pass ─▶ programs ─▶ tape or circuit
 * </pre>
 *
 * <p>The walk over the bags keeps a gate for the partial matches of the query in what lies below. It does one of three
 * operations at a time: take in a fact, forget a vertex, or join two subtrees. What an operation does depends only on
 * the shape of the bag, so it is worked out once and then looked up.
 */
@NullMarked
package org.h2prob.lineage.internal.route.instance;

import org.jspecify.annotations.NullMarked;
