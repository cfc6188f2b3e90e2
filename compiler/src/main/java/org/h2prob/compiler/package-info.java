/**
 * Knowledge compilation: Boolean circuits and formulas, their compiled forms, and the questions that those answer.
 *
 * <p>Variables are numbered from 0 here, and from 1 in files. Packages named {@code internal} are not part of the API.
 */
@NullMarked
package org.h2prob.compiler;

import org.jspecify.annotations.NullMarked;
