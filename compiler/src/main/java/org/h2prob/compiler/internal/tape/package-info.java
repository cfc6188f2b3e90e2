/**
 * The dynamic program behind Theorem 3.3 of Amarilli, Monet and Senellart, "Connecting Width and Structure in Knowledge
 * Compilation".
 *
 * <p>A {@link org.h2prob.compiler.internal.tape.Tape} is a circuit cut into bags, in post-order. What crosses the top
 * of a bag is at most 63 bits, and a <em>state</em> is one value of them. A table holds, for each state that can be
 * reached, the assignments to the variables below that reach it: as a weight in {@link
 * org.h2prob.compiler.internal.tape.Weigher}, and as a gate of a d-SDNNF in {@link
 * org.h2prob.compiler.internal.tape.Recorder}.
 */
@NullMarked
package org.h2prob.compiler.internal.tape;

import org.jspecify.annotations.NullMarked;
