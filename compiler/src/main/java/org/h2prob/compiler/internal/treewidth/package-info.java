/**
 * Compiles any circuit of small treewidth, by cutting it into a tape.
 *
 * <pre>
 * circuit ─ ConeExtractor ─▶ cone ─ an order, Slicer ─▶ tape ─▶ probability or d-SDNNF
 * </pre>
 *
 * <p>Any order of the wires gives the right result. The orders differ only in how many bits cross each bag, and {@code
 * TapeSearch} picks among them.
 */
@NullMarked
package org.h2prob.compiler.internal.treewidth;

import org.jspecify.annotations.NullMarked;
