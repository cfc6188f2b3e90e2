/** Keeps Calcite's logging library from printing in an application that does not use it. */
@NullMarked
package org.h2prob.internal.logging;

import org.jspecify.annotations.NullMarked;
