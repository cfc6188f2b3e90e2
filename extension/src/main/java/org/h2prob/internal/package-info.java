/** The catalogue of errors, and below it all that is not promised to users. */
@NullMarked
package org.h2prob.internal;

import org.jspecify.annotations.NullMarked;
