/** Which solvers a call may use, and what its user is told when none of them succeeds. */
@NullMarked
package org.h2prob.lineage.internal.method;

import org.jspecify.annotations.NullMarked;
