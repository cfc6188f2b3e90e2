/**
 * What all methods for networks take: the graph with its question, and the facts that decide which of its links exist. Start
 * at {@link org.h2prob.lineage.internal.route.network.model.Network}.
 */
@NullMarked
package org.h2prob.lineage.internal.route.network.model;

import org.jspecify.annotations.NullMarked;
