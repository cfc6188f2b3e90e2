/**
 * Circuits whose variables are rows with probabilities. Start at {@link org.h2prob.compiler.internal.circuit.Lineage}.
 *
 * <p>The solvers take a {@code WeightedCircuit}, which knows no rows that exclude each other. There are two ways to one:
 * {@code BlockEncoding} keeps probabilities, and {@code OneHot} keeps worlds. {@code CircuitCopy} is the one way to copy
 * or walk a part of a circuit.
 */
@NullMarked
package org.h2prob.compiler.internal.circuit;

import org.jspecify.annotations.NullMarked;
