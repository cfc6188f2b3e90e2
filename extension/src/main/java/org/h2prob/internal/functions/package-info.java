/** The bodies of the SQL functions: they check their arguments, ask the engine, and shape its results. */
@NullMarked
package org.h2prob.internal.functions;

import org.jspecify.annotations.NullMarked;
