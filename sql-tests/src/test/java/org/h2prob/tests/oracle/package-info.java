/**
 * The definition of every function, computed the slow way: H2 itself runs the query in each possible world. Nothing
 * here shares code with the product.
 */
@NullMarked
package org.h2prob.tests.oracle;

import org.jspecify.annotations.NullMarked;
