/**
 * Circuits whose variables have probabilities, and what is done to them before a solver sees them: copying, cutting out
 * the cone of one output, and writing rows that exclude each other with independent variables.
 */
@NullMarked
package org.h2prob.compiler.internal.circuit;

import org.jspecify.annotations.NullMarked;
