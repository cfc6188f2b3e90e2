/** Runs the examples of the README and the manual. The module's README gives the conventions. */
@NullMarked
package org.h2prob.tests.manual;

import org.jspecify.annotations.NullMarked;
