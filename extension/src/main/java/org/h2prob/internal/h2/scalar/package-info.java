/**
 * Evaluates scalar expressions with H2's own objects for them. Start reading at {@link
 * org.h2prob.internal.h2.scalar.Template}.
 *
 * <p>No expression is written as text and parsed again, since H2's text of an expression does not always parse back to
 * it: {@code 3e0} comes back with 100,000 digits.
 */
@NullMarked
package org.h2prob.internal.h2.scalar;

import org.jspecify.annotations.NullMarked;
