/**
 * From relational algebra to the query form, in three steps: {@code algebra} builds Calcite's operators, the rules of
 * {@code capture} absorb them into one {@code block}, and {@code lowering} turns that into Datalog.
 *
 * <p>Only the shape of a query is understood here. Scalar expressions stay the database's own, for it to evaluate,
 * since Calcite and the database disagree on types, collations and functions.
 */
@NullMarked
package org.h2prob.rules.internal;

import org.jspecify.annotations.NullMarked;
