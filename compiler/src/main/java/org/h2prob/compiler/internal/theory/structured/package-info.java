/**
 * Circuits that follow a vtree, read as tree automata. {@code Structure} places a circuit in its vtree, {@code Completion}
 * makes it an automaton, {@code SubsetConstruction} makes that deterministic, {@code Factors} minimises it, and
 * {@code Implicants} makes it a circuit again. Nothing here recurses, since a vtree may be as deep as it has leaves.
 */
@NullMarked
package org.h2prob.compiler.internal.theory.structured;

import org.jspecify.annotations.NullMarked;
