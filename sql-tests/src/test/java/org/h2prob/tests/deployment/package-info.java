/** The ways in which applications run H2, and the life of a database from installation to removal. */
@NullMarked
package org.h2prob.tests.deployment;

import org.jspecify.annotations.NullMarked;
