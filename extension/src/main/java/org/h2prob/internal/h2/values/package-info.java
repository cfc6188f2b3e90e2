/**
 * Codes H2's values as ints, so that equal codes mean what H2 means by equal. Start reading at {@link
 * org.h2prob.internal.h2.values.Domain}.
 */
@NullMarked
package org.h2prob.internal.h2.values;

import org.jspecify.annotations.NullMarked;
