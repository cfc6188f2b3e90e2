/**
 * What {@code PROB()} with no argument must know of the statement that calls it.
 *
 * <p>H2 takes no aggregate without arguments, so this is a scalar function that is told nothing. It finds the SELECT that
 * calls it in the running statement, checks that H2's groups are all the groups that any world has, and reads the key of
 * the group that H2 is at. Wherever one of these is in doubt, it refuses.
 */
@NullMarked
package org.h2prob.internal.h2.group;

import org.jspecify.annotations.NullMarked;
