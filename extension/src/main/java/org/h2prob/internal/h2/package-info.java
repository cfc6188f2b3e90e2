/**
 * One call of a function inside H2: its budget, snapshot, cached plans and result.
 *
 * <p>Start reading at {@link org.h2prob.internal.h2.Call}. It gets a {@code Plan} for a query's text, and binds that to
 * values as a {@code BoundQuery}.
 *
 * <p>Every use of H2's internal API is in this package or below it. {@code tree} opens up what H2 has parsed, {@code
 * translate} makes relational algebra of it, {@code read} runs the scans, {@code scalar} evaluates expressions, and {@code
 * values} codes their values. {@code group} serves {@code PROB()} with no argument.
 */
@NullMarked
package org.h2prob.internal.h2;

import org.jspecify.annotations.NullMarked;
