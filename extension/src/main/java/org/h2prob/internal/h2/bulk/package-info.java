/** Work on many rows that come from outside the database, without a statement for each. */
@NullMarked
package org.h2prob.internal.h2.bulk;

import org.jspecify.annotations.NullMarked;
