/** The ways from compiled circuits to ordered decision diagrams, and the operations on those. */
@NullMarked
package org.h2prob.compiler.internal.diagram;

import org.jspecify.annotations.NullMarked;
