/**
 * What all else is built on: lists and tables of ints, numbers of any range, bounds, threads and progress. Start at
 * {@link org.h2prob.compiler.internal.base.Allowance}, which counts work. {@code Tuning} is the table of thresholds.
 */
@NullMarked
package org.h2prob.compiler.internal.base;

import org.jspecify.annotations.NullMarked;
