/**
 * CSV files, as people save them, into tables.
 *
 * <p>{@link org.h2prob.internal.tools.csv.CsvTable} reads a file once to find its layout and types and to check every value.
 * Only then does {@link org.h2prob.internal.tools.csv.TableLoader} read it again into the database. Whatever has two
 * readings is refused with the option that settles it.
 */
@NullMarked
package org.h2prob.internal.tools.csv;

import org.jspecify.annotations.NullMarked;
