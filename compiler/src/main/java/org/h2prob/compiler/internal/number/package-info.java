/** Numbers beyond the range of a double. */
@NullMarked
package org.h2prob.compiler.internal.number;

import org.jspecify.annotations.NullMarked;
