/**
 * Questions about the worlds of one lineage: the algorithms of the compiler, put in terms of facts and blocks.
 *
 * <p>A <em>row</em> here is a fact of the distribution that the lineage reads, and rows are numbered from 0 in the
 * distribution's order. Only those that can change the result are <em>facts</em> of the query.
 */
@NullMarked
package org.h2prob.lineage.internal.worlds;

import org.jspecify.annotations.NullMarked;
