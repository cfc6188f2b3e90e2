/** The one representation of compiled circuits, and the checks of its properties. */
@NullMarked
package org.h2prob.compiler.internal.nnf;

import org.jspecify.annotations.NullMarked;
