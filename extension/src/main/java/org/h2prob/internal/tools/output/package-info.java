/**
 * What a command prints: results as a table, CSV or JSON, and beside them progress, notes and errors.
 *
 * <p>Start at {@link org.h2prob.internal.tools.output.Console} and {@link
 * org.h2prob.internal.tools.output.ResultPrinter}.
 */
@NullMarked
package org.h2prob.internal.tools.output;

import org.jspecify.annotations.NullMarked;
