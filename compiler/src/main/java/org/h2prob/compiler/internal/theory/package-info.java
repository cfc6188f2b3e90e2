/**
 * The methods of the papers that no probability needs, as a library and for exports.
 * {@link org.h2prob.compiler.internal.theory.PlainTheorem} is the place to start reading the whole project.
 */
@NullMarked
package org.h2prob.compiler.internal.theory;

import org.jspecify.annotations.NullMarked;
