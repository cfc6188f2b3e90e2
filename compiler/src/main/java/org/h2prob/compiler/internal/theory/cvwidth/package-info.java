/** Oztok and Darwiche's "CV-width: A New Complexity Parameter for CNFs": the width, and Algorithms 1 and 2. */
@NullMarked
package org.h2prob.compiler.internal.theory.cvwidth;

import org.jspecify.annotations.NullMarked;
