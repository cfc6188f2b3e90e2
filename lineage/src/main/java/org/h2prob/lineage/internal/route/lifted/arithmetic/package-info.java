/**
 * Evaluates what a safe plan computes. That subtracts, so digits can cancel: every number carries a bound on its error,
 * and the work is repeated with more digits until the results are exact.
 */
@NullMarked
package org.h2prob.lineage.internal.route.lifted.arithmetic;

import org.jspecify.annotations.NullMarked;
