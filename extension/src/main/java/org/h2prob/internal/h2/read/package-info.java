/** Runs what a lowered query asks of H2, and gives the rows as int columns with the facts behind them. */
@NullMarked
package org.h2prob.internal.h2.read;

import org.jspecify.annotations.NullMarked;
