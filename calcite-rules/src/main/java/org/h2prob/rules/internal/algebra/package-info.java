/** Builds Calcite's relational algebra for a query that the database has already parsed, resolved and typed. */
@NullMarked
package org.h2prob.rules.internal.algebra;

import org.jspecify.annotations.NullMarked;
