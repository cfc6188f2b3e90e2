/**
 * H2's parsed queries and its catalog: how to get them, walk them, and tell what in them is uncertain. Start reading at
 * {@link org.h2prob.internal.h2.tree.QueryText}.
 */
@NullMarked
package org.h2prob.internal.h2.tree;

import org.jspecify.annotations.NullMarked;
