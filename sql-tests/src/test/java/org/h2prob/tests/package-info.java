/** Tests of the whole product, used as an application uses it. This package holds what the others share. */
@NullMarked
package org.h2prob.tests;

import org.jspecify.annotations.NullMarked;
