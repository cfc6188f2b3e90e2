/**
 * The questions that a compiled circuit answers, one algorithm to a file. None lists all models to get its answer.
 *
 * <p>Unless it says otherwise, an algorithm needs a decomposable, deterministic and smooth circuit, and its models are
 * assignments to the variables that the root reads.
 */
@NullMarked
package org.h2prob.compiler.internal.questions;

import org.jspecify.annotations.NullMarked;
