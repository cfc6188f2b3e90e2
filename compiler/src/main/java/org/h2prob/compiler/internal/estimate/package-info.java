/**
 * Monte Carlo estimates of a circuit's probability, within a relative error, for circuits too hard to compile.
 *
 * <p>Start at {@code Estimator}. {@code KarpLuby} is the experiment, and {@code StoppingRule} says how often to run it.
 */
@NullMarked
package org.h2prob.compiler.internal.estimate;

import org.jspecify.annotations.NullMarked;
