/**
 * Users' files as tables, whatever their format.
 *
 * <p>A {@link org.h2prob.internal.tools.table.RowSource} reads one format. {@link
 * org.h2prob.internal.tools.table.FileTable} gives its rows their probabilities, and {@link
 * org.h2prob.internal.tools.table.TableLoader} stores them. Whatever has two readings is refused with the option that
 * settles it.
 */
@NullMarked
package org.h2prob.internal.tools.table;

import org.jspecify.annotations.NullMarked;
