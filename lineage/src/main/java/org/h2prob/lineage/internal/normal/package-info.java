/** What can be known of a query without its data: its normal form, its place in the dichotomy, and its text. */
@NullMarked
package org.h2prob.lineage.internal.normal;

import org.jspecify.annotations.NullMarked;
