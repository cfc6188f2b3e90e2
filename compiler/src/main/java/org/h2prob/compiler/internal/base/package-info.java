/** What all else is built on: lists and tables of ints, long numbers, threads and progress. */
@NullMarked
package org.h2prob.compiler.internal.base;

import org.jspecify.annotations.NullMarked;
