package org.h2prob.lineage.internal.route.instance;

import java.util.function.IntBinaryOperator;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Operation} on the signals that matter afterwards.
 *
 * @param left the uses before it; of the left subtree, in a join
 * @param right the uses of a join's right subtree
 */
record ReducedOperation(
        LaterUses after, LaterUses left, @Nullable LaterUses right, Formulas formulas) {
    /**
     * The computation itself. Equal ones are one object, though they come from different operations.
     *
     * @param terms for each signal afterwards, over the signals before; in the place of signal 0, those that make the
     *     query hold
     * @param readsEvent whether this takes an event, and some term reads it
     * @param isIdentity whether this leaves all signals as they are
     */
    record Formulas(int number, Operation.Type type, int[][] terms, boolean readsEvent, boolean isIdentity) {
        static Formulas of(int number, Operation.Type type, int signalsBefore, int[][] terms) {
            boolean readsEvent = false;
            boolean isIdentity = type != Operation.Type.JOIN && terms.length == signalsBefore && terms[0].length == 0;
            for (int signal = 0; signal < terms.length; signal++) {
                for (int term : terms[signal]) {
                    readsEvent |= type == Operation.Type.TAKE && Terms.right(term) != 0;
                }
                isIdentity &= signal == 0 || (terms[signal].length == 1 && terms[signal][0] == Terms.term(signal, 0));
            }
            return new Formulas(number, type, terms, readsEvent, isIdentity);
        }

        /** Returns the disjunction of a signal's terms, given the literals of the signals before. */
        int evaluate(int signal, int[] lefts, int[] rights, IntBinaryOperator and, IntBinaryOperator or) {
            int value = Circuit.FALSE;
            for (int term : terms[signal]) {
                value = or.applyAsInt(value, and.applyAsInt(lefts[Terms.left(term)], rights[Terms.right(term)]));
            }
            return value;
        }
    }
}
