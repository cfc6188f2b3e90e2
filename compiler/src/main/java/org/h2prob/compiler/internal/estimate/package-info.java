/** Monte Carlo estimates of a circuit's probability, within a relative error, for circuits too hard to compile. */
@NullMarked
package org.h2prob.compiler.internal.estimate;

import org.jspecify.annotations.NullMarked;
