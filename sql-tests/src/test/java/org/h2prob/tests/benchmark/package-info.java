/** The benchmark, which the script {@code sql-tests/benchmark} runs. No test depends on its times. */
@NullMarked
package org.h2prob.tests.benchmark;

import org.jspecify.annotations.NullMarked;
