/** The captured query: nested select-project-join blocks under set semantics, with SQL's three-valued conditions. */
@NullMarked
package org.h2prob.rules.internal.block;

import org.jspecify.annotations.NullMarked;
