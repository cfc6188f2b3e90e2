/** What an application relies on when the extension runs inside it: isolation, limits, cancellation and rights. */
@NullMarked
package org.h2prob.tests.trust;

import org.jspecify.annotations.NullMarked;
