/** Telling a file's format by its first bytes, and the readers of the formats whose values have types. */
@NullMarked
package org.h2prob.internal.tools.formats;

import org.jspecify.annotations.NullMarked;
