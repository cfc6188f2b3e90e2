/**
 * Circuits that follow a vtree, read as tree automata: completion, the subset construction, quantification, and the
 * factors that make a canonical form. Nothing here recurses, since a vtree may be as deep as it has leaves.
 */
@NullMarked
package org.h2prob.compiler.internal.theory.structured;

import org.jspecify.annotations.NullMarked;
