/**
 * What a bag program is run on. A table holds, for each state that can be reached, the assignments below that reach it: as
 * a number in {@code WeightTables}, and as a gate of a d-SDNNF in {@code GateTables}. {@code BackwardRun} goes through a
 * run in reverse, for derivatives and the best world.
 *
 * <p>Read {@link org.h2prob.compiler.internal.theory.PlainTheorem} first. It is the same algorithm, with nothing optimised.
 */
@NullMarked
package org.h2prob.compiler.internal.tables;

import org.jspecify.annotations.NullMarked;
