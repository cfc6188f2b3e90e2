/** Work on several threads that never outlives the call that started it. */
@NullMarked
package org.h2prob.compiler.internal.parallel;

import org.jspecify.annotations.NullMarked;
