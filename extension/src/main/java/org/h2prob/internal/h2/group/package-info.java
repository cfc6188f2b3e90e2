/**
 * What {@code PROB()} with no argument must know of the statement that calls it.
 *
 * <p>H2 takes no aggregate without arguments, so this is a scalar function that is told nothing. It finds the SELECT that
 * calls it in the running statement, checks that H2's groups are all the groups that any world has, and reads the key of
 * the group that H2 is at. Wherever one of these is in doubt, it refuses. Start reading at {@link
 * org.h2prob.internal.h2.group.GroupedSelect}.
 *
 * <p>If H2 finds no group, none of this runs, and so nothing can be refused. H2 calls a function while it prepares a
 * statement only if the alias is DETERMINISTIC, and then puts that one result in the place of the call for all groups.
 */
@NullMarked
package org.h2prob.internal.h2.group;

import org.jspecify.annotations.NullMarked;
