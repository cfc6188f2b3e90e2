/**
 * Derives every tuple that a recursion has in some world, and records in the draft what each follows from. Start at {@link
 * org.h2prob.lineage.internal.route.recursion.grounding.DraftDatabase}.
 *
 * <p>{@code Grounding} follows a linear recursion, one {@code Step} at a time. A rule that reads the recursion twice is made
 * linear by {@code Transitivity}, or else left to {@code NonlinearGrounding}. {@code GuardedPath}, {@code UnreadColumns} and
 * {@code HopLimit} see through the columns that only keep a recursion from going round cycles.
 */
@NullMarked
package org.h2prob.lineage.internal.route.recursion.grounding;

import org.jspecify.annotations.NullMarked;
