/** The way in: {@link org.h2prob.lineage.internal.Inference} takes a query and a database to probabilities. */
@NullMarked
package org.h2prob.lineage.internal;

import org.jspecify.annotations.NullMarked;
