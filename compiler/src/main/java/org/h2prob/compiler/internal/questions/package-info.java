/**
 * The questions that a compiled circuit answers, one algorithm to a file. None lists all models to get its answer. Start
 * at {@code Semiring}, whose two passes most of them use. {@code Witnesses} is apart: it starts from a monotone circuit
 * that need not be compiled.
 *
 * <p>Unless it says otherwise, an algorithm needs a decomposable, deterministic and smooth circuit, and its models are
 * assignments to the variables that the root reads.
 */
@NullMarked
package org.h2prob.compiler.internal.questions;

import org.jspecify.annotations.NullMarked;
