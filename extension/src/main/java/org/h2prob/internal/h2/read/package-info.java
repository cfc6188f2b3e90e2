/**
 * Runs what a lowered query asks of H2, and gives the rows as int columns with the facts behind them. Start reading at
 * {@link org.h2prob.internal.h2.read.H2Database}. {@link org.h2prob.internal.h2.read.Simulation} is the other way to
 * read: H2 runs the whole query in one random world after another.
 */
@NullMarked
package org.h2prob.internal.h2.read;

import org.jspecify.annotations.NullMarked;
