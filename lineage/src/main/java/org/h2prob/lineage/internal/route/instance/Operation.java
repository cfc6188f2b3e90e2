package org.h2prob.lineage.internal.route.instance;

import org.jspecify.annotations.Nullable;

/**
 * One step of the walk: the gates of a {@link MatchSet} in terms of those before.
 *
 * <p>Each new gate is a disjunction of {@link Terms}. In a join, a term has a gate of each subtree. Otherwise the right
 * side has the true gate 0 and the event, as gate 1.
 */
final class Operation {
    enum Type {
        TAKE,
        FORGET,
        JOIN
    }

    final int number;
    final Type type;
    final int leftGates;
    final int rightGates;
    final MatchSet result;

    /** In pairs: a new gate and one of its terms. In the place of gate 0 are the terms that complete a match. */
    final int[] terms;

    /** The arguments of the operation that last followed this one, and that operation. On a grid it will again. */
    long nextArguments = -1;

    @Nullable
    Operation next;

    /** What the backward pass last made of this operation. */
    @Nullable
    ReducedOperation reduced;

    Operation(int number, Type type, int leftGates, int rightGates, MatchSet result, int[] terms) {
        this.number = number;
        this.type = type;
        this.leftGates = leftGates;
        this.rightGates = rightGates;
        this.result = result;
        this.terms = terms;
    }
}
