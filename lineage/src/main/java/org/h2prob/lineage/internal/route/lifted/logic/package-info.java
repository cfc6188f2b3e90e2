/**
 * The part of lifted inference that looks at no data: Boolean combinations of conjunctive queries in minimal form, and
 * the rules that turn them into a safe plan. Start at {@link org.h2prob.lineage.internal.route.lifted.logic.LiftedRules}.
 */
@NullMarked
package org.h2prob.lineage.internal.route.lifted.logic;

import org.jspecify.annotations.NullMarked;
