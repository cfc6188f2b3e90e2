/**
 * The parts of a top-down model counter. Start at {@code ClauseSearch}, which decides a variable, lets the
 * {@code Propagator} draw the consequences, and splits what is left. {@code Preprocessor} simplifies a formula before that.
 */
@NullMarked
package org.h2prob.compiler.internal.cnf.topdown;

import org.jspecify.annotations.NullMarked;
