/**
 * Relational algebra on int columns, where each row carries the condition under which it exists.
 *
 * <p>A join makes an AND gate and a projection an OR gate: this is the Boolean case of Green, Karvounarakis and Tannen's
 * provenance semirings. Codes are dense, so the operators address and count where others would hash. Each takes the
 * budget that its result counts against, and gives back its temporary memory itself.
 */
@NullMarked
package org.h2prob.lineage.internal.relation;

import org.jspecify.annotations.NullMarked;
