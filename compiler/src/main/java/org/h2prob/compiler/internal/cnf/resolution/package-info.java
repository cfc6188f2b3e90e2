/**
 * Davis and Putnam's elimination of variables (Capelli, chapter 5). Start at {@code DpResolution}, which finds a model.
 * {@code WeightedResolution} does the same with sums and products.
 */
@NullMarked
package org.h2prob.compiler.internal.cnf.resolution;

import org.jspecify.annotations.NullMarked;
