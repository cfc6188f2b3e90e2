/** Readers and writers of the field's text formats, and the tokenizer that they share. */
@NullMarked
package org.h2prob.compiler.internal.format;

import org.jspecify.annotations.NullMarked;
