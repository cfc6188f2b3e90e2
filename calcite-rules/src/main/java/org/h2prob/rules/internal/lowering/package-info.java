/** Turns a captured block into the query form, and says what the database must read and compute for it. */
@NullMarked
package org.h2prob.rules.internal.lowering;

import org.jspecify.annotations.NullMarked;
