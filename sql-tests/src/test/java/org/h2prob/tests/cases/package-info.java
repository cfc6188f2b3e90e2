/** Case files: scripts of SQL with the results expected. The module's README describes the format. */
@NullMarked
package org.h2prob.tests.cases;

import org.jspecify.annotations.NullMarked;
