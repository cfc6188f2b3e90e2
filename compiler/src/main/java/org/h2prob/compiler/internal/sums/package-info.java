/**
 * The distribution and the moments of a random sum Σ wᵢ·[gᵢ], where each <em>term</em> i has a weight wᵢ and is present
 * if the literal gᵢ of a circuit is true. A {@link org.h2prob.compiler.internal.sums.Factoriser} finds how the terms
 * depend on each other, once, and everything else is a pass over its result.
 */
@NullMarked
package org.h2prob.compiler.internal.sums;

import org.jspecify.annotations.NullMarked;
