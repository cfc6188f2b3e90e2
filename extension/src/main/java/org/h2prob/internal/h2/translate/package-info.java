/**
 * Makes Calcite's algebra of a query that H2 has prepared. What has no sound translation is refused by name. Start
 * reading at {@link org.h2prob.internal.h2.translate.Translation}.
 */
@NullMarked
package org.h2prob.internal.h2.translate;

import org.jspecify.annotations.NullMarked;
