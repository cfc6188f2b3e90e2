package org.h2prob.compiler.internal.cone;

import org.jspecify.annotations.Nullable;

/**
 * Ties a bag program to a function of the circuit's variables.
 *
 * @param literals the literal of {@link Leaves} for each variable of the program, or null if the program names them itself
 * @param negated whether the function is true where the program does not accept
 */
public record Binding(Leaves leaves, int @Nullable [] literals, boolean negated) {
    public int literal(int variable) {
        return literals == null ? variable : literals[variable];
    }
}
