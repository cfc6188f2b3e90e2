package org.h2prob.compiler.internal.tape;

import org.jspecify.annotations.Nullable;

/**
 * Ties a tape to a function of the circuit's variables.
 *
 * @param literals the literal of {@link Leaves} for each variable of the tape, or null if the tape names them itself
 * @param negated whether the function is true where the tape does not accept
 */
public record Binding(Leaves leaves, int @Nullable [] literals, boolean negated) {
    int literal(int tapeVariable) {
        return literals == null ? tapeVariable : literals[tapeVariable];
    }
}
