/**
 * Cuts a circuit into a {@link org.h2prob.compiler.internal.program.BagProgram}: the steps of a dynamic program along a
 * tree decomposition.
 *
 * <p>What crosses the top of a bag is at most 63 bits, and a <em>state</em> is one value of them. Any order of the wires
 * gives the right result. The orders differ only in how many bits a state has.
 *
 * <p>Start at {@code BagProgram}, and then {@code BagConstruction}. {@code BagOrder}, {@code PlacedOrder} and {@code
 * DataflowOrder} feed that the wires. A bag's gates are a {@code Wiring}, and its matrix is a {@code Transition}.
 */
@NullMarked
package org.h2prob.compiler.internal.program;

import org.jspecify.annotations.NullMarked;
