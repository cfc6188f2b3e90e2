package org.h2prob.compiler.internal.treewidth;

import org.h2prob.compiler.internal.number.Extended;

/** The probabilities that a function holds and that it fails, neither got by subtraction, and how they were found. */
public record Chance(Extended holds, double fails, Layout layout) {
    static Chance of(boolean constant) {
        return new Chance(Extended.of(constant ? 1 : 0), constant ? 0 : 1, Layout.READ_ONCE);
    }
}
