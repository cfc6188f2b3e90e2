/** Canonical sentential decision diagrams, and the way from any circuit to the canonical forms of any vtree. */
@NullMarked
package org.h2prob.compiler.internal.theory.sdd;

import org.jspecify.annotations.NullMarked;
