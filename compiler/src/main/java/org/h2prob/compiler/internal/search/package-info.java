/**
 * Search from the top down: decide a variable, split what is left into components, and solve each component once.
 * {@link org.h2prob.compiler.internal.search.Search} is that loop, for lineages here and for formulas in {@code cnf}.
 * Real probabilities are lopsided, so a search that skips light branches often closes its bounds at any width.
 */
@NullMarked
package org.h2prob.compiler.internal.search;

import org.jspecify.annotations.NullMarked;
