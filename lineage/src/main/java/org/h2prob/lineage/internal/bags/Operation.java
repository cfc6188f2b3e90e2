package org.h2prob.lineage.internal.bags;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One step of the walk: the gates of a shape in terms of those before.
 *
 * <p>Each new gate is a disjunction of <em>terms</em>, and a term is the conjunction of a left and a right gate. In a
 * join, those are gates of the two subtrees. Otherwise the right side has the true gate 0 and the event, as gate 1.
 */
final class Operation {
    enum Type {
        TAKE,
        FORGET,
        JOIN
    }

    static final int MAX_GATES = 1 << 15;

    final int number;
    final Type type;
    final int leftGates;
    final int rightGates;
    final Shape result;

    /** The terms of each new gate. In the place of gate 0 are the terms under which a match is complete. */
    final int[][] terms;

    /** What the backward pass has made of this operation, as a linked list with the latest first. */
    @Nullable
    Program programs;

    Operation(int number, Type type, int leftGates, int rightGates, Shape result, int[][] terms) {
        this.number = number;
        this.type = type;
        this.leftGates = leftGates;
        this.rightGates = rightGates;
        this.result = result;
        this.terms = terms;
    }

    static int term(int left, int right) {
        return left << 16 | right;
    }

    static int left(int term) {
        return term >> 16;
    }

    static int right(int term) {
        return term & 0xFFFF;
    }

    /** Sorts terms, and drops those that repeat or imply another. */
    static int[] simplify(IntArrayList terms) {
        int[] all = terms.elements();
        Arrays.sort(all, 0, terms.size());
        int count = 0;
        for (int i = 0; i < terms.size(); i++) {
            int term = all[i];
            if (Arrays.binarySearch(all, 0, count, term) < 0
                    && Arrays.binarySearch(all, 0, count, term(left(term), 0)) < 0
                    && Arrays.binarySearch(all, 0, count, term(0, right(term))) < 0
                    && (count == 0 || all[0] != 0)) {
                all[count++] = term;
            }
        }
        return Arrays.copyOf(all, count);
    }
}
