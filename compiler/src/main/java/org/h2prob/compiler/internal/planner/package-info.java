/**
 * Chooses among methods. It knows none of them: each comes as a {@link
 * org.h2prob.compiler.internal.planner.Candidate} with a cost, and the {@link
 * org.h2prob.compiler.internal.planner.Planner} tries them, the cheapest first, under a growing allowance.
 */
@NullMarked
package org.h2prob.compiler.internal.planner;

import org.jspecify.annotations.NullMarked;
