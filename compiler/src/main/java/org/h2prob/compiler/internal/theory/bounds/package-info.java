/** Lower bounds on the compiled size of monotone formulas. */
@NullMarked
package org.h2prob.compiler.internal.theory.bounds;

import org.jspecify.annotations.NullMarked;
