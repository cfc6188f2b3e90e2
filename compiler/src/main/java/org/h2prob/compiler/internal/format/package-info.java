/**
 * Readers and writers of the field's text formats. Start at {@code TokenReader}, which all readers use, and
 * {@code GrFormat}, the shortest of them.
 */
@NullMarked
package org.h2prob.compiler.internal.format;

import org.jspecify.annotations.NullMarked;
