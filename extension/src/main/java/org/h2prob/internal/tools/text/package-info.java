/** Users' text files: finding their encoding, and reading them without replacing any byte silently. */
@NullMarked
package org.h2prob.internal.tools.text;

import org.jspecify.annotations.NullMarked;
