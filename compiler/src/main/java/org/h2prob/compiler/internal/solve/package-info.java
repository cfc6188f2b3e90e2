/**
 * Answers a {@link org.h2prob.compiler.internal.solve.Question} about a weighted circuit. Each {@code Solver} offers the planner
 * its candidates, and none of them decides whether it runs. Start at {@code Solvers}.
 *
 * <ul>
 *   <li>Questions: {@code Precision} for the probability, {@code ImportanceQuestion}, {@code BestWorldQuestion}, and
 *       {@code Recording} for the d-DNNF itself.
 *   <li>Tables: {@code GivenOrderSolver} and {@code DecomposingSolver} each find an order, and {@code ProgramRun} runs it.
 *   <li>Other methods: {@code ReadOnceSolver}, {@code SumOfProducts}, {@code ObddSolver}, and those of {@code search}.
 *   <li>Methods that give bounds are run again and again by {@code Rounds}.
 *   <li>Many answers: {@code EachOutput}.
 * </ul>
 */
@NullMarked
package org.h2prob.compiler.internal.solve;

import org.jspecify.annotations.NullMarked;
