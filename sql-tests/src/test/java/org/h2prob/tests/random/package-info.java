/** Random queries on random databases, checked against the oracle, and shrunk to a small case when they fail. */
@NullMarked
package org.h2prob.tests.random;

import org.jspecify.annotations.NullMarked;
