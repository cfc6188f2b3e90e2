/**
 * Answers a {@link org.h2prob.compiler.internal.solve.Question} about a weighted circuit. Each {@link
 * org.h2prob.compiler.internal.solve.Solver} offers the planner its candidates, and none of them decides whether it runs.
 */
@NullMarked
package org.h2prob.compiler.internal.solve;

import org.jspecify.annotations.NullMarked;
