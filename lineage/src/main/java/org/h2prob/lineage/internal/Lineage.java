package org.h2prob.lineage.internal;

import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.instance.Distribution;

/**
 * The condition on the facts under which a query holds. Immutable, and free of the database that it came from.
 *
 * @param circuit has a variable for each fact of the distribution. It is right in every world that has at most one row
 *     of each block, and it may have nodes that its output does not read
 * @param monotone whether the query is without negation. If so, no input of a gate that the output reads is negated
 */
public record Lineage(Circuit circuit, Distribution distribution, boolean monotone) {}
