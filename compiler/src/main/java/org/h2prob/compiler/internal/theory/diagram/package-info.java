/** The ways from compiled circuits to ordered decision diagrams, and the operations on those. */
@NullMarked
package org.h2prob.compiler.internal.theory.diagram;

import org.jspecify.annotations.NullMarked;
