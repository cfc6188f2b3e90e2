/**
 * A query whose recursions have been followed but not yet solved, and what can be read off its graph and its circuit. Start at
 * {@link org.h2prob.lineage.internal.route.recursion.draft.Draft}.
 */
@NullMarked
package org.h2prob.lineage.internal.route.recursion.draft;

import org.jspecify.annotations.NullMarked;
