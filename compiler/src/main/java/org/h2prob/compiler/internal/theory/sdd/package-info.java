/**
 * Canonical sentential decision diagrams (SDDs). Start at {@code Canonicalisation}, which takes any circuit to the
 * canonical forms of any vtree.
 */
@NullMarked
package org.h2prob.compiler.internal.theory.sdd;

import org.jspecify.annotations.NullMarked;
