/**
 * Decides which of the classes of knowledge compilation a circuit is in, within a budget and at any size. Start at
 * {@code Classifier}.
 */
@NullMarked
package org.h2prob.compiler.internal.theory.classes;

import org.jspecify.annotations.NullMarked;
