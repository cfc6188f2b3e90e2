/** The Java API of h2prob, and the class behind its SQL functions. Start at {@link org.h2prob.H2Prob}. */
@NullMarked
package org.h2prob;

import org.jspecify.annotations.NullMarked;
