/**
 * What {@code h2prob serve} offers to PostgreSQL's clients: a copy of the data, a user who can only read it, and answers
 * to the statements that drivers send of their own accord. The protocol itself is in {@code h2.server}.
 */
@NullMarked
package org.h2prob.internal.tools.serve;

import org.jspecify.annotations.NullMarked;
