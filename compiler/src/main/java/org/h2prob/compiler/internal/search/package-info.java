/**
 * Search from the top down: decide a variable, split what is left into components, and solve each component once.
 * {@link org.h2prob.compiler.internal.search.Search} is that loop, for lineages here and for formulas in {@code cnf}.
 * Real probabilities are lopsided, so a search that skips light branches often closes its bounds at any width.
 *
 * <p>For a lineage, start at {@code LineageSearch}. {@code Conditioning} is a second method, with no cache, for a dense DNF.
 */
@NullMarked
package org.h2prob.compiler.internal.search;

import org.jspecify.annotations.NullMarked;
