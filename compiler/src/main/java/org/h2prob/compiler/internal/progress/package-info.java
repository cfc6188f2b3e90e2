/** How long work tells a waiting user what it is doing. */
@NullMarked
package org.h2prob.compiler.internal.progress;

import org.jspecify.annotations.NullMarked;
