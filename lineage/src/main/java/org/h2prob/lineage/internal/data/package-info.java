/** What a query runs on: rows as int columns, and the probabilities of the facts behind them. */
@NullMarked
package org.h2prob.lineage.internal.data;

import org.jspecify.annotations.NullMarked;
