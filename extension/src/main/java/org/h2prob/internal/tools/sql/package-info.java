/**
 * The SQL that users type, before H2 has parsed it or after H2 has rejected it.
 *
 * <p>{@link org.h2prob.internal.tools.sql.Script} cuts it into statements and tokens, and {@link
 * org.h2prob.internal.tools.sql.Advice} says what to do about a mistake.
 */
@NullMarked
package org.h2prob.internal.tools.sql;

import org.jspecify.annotations.NullMarked;
