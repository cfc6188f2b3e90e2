/**
 * The command line: a class for each command, and one for each set of options that commands share.
 *
 * <p>A command writes to the streams of its {@link org.h2prob.internal.tools.output.Console} and throws when it fails.
 * {@link org.h2prob.internal.tools.cli.Main} turns the exception into a message and an exit status.
 */
@NullMarked
package org.h2prob.internal.tools.cli;

import org.jspecify.annotations.NullMarked;
