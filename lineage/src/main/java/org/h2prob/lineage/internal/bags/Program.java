package org.h2prob.lineage.internal.bags;

import java.util.function.IntBinaryOperator;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/** An {@link Operation} on the signals that matter afterwards. Its terms are over the signals before. */
final class Program {
    final Future after;
    final Future left;
    final Future right;
    final Body body;
    final @Nullable Program next;

    /**
     * The computation itself. Equal ones are one object, though they come from different operations.
     *
     * @param terms for each signal afterwards; in the place of signal 0, those that make the query hold
     * @param readsEvent whether this takes an event, and some term reads it
     * @param isIdentity whether this leaves all signals as they are
     */
    record Body(int number, Operation.Type type, int[][] terms, boolean readsEvent, boolean isIdentity) {
        /** Returns the disjunction of a signal's terms, given the literals of the signals before. */
        int evaluate(int signal, int[] lefts, int[] rights, IntBinaryOperator and, IntBinaryOperator or) {
            int value = Circuit.FALSE;
            for (int term : terms[signal]) {
                value = or.applyAsInt(
                        value, and.applyAsInt(lefts[Operation.left(term)], rights[Operation.right(term)]));
            }
            return value;
        }
    }

    Program(Future after, Future left, Future right, Body body, @Nullable Program next) {
        this.after = after;
        this.left = left;
        this.right = right;
        this.body = body;
        this.next = next;
    }
}
