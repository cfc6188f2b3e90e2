/** Turns a lineage over facts that may exclude each other into one over independent variables. */
@NullMarked
package org.h2prob.lineage.internal.blocks;

import org.jspecify.annotations.NullMarked;
