/**
 * Text with separators, as people save it: spreadsheets' exports and edge lists.
 *
 * <p>{@link org.h2prob.internal.tools.csv.CsvLayout} finds the separator and the header in a sample, and {@link
 * org.h2prob.internal.tools.csv.Survey} then reads the whole file to settle the types and to check every value.
 */
@NullMarked
package org.h2prob.internal.tools.csv;

import org.jspecify.annotations.NullMarked;
