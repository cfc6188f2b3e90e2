/**
 * Lifted inference: the probability of a safe query in polynomial time on any data, with no lineage. This package brings a
 * query and its rows into the form that the rules need, and runs their plan. Start at {@link
 * org.h2prob.lineage.internal.route.lifted.LiftedInference}.
 */
@NullMarked
package org.h2prob.lineage.internal.route.lifted;

import org.jspecify.annotations.NullMarked;
