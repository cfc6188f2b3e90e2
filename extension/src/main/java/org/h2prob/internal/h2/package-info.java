/**
 * One call of a function inside H2: its budget, snapshot, cached plans and result.
 *
 * <p>Every use of H2's internal API is in this package or below it. {@code tree} opens up what H2 has parsed,
 * {@code translate} makes relational algebra of it, {@code read} runs the scans, and {@code values} codes their values.
 */
@NullMarked
package org.h2prob.internal.h2;

import org.jspecify.annotations.NullMarked;
