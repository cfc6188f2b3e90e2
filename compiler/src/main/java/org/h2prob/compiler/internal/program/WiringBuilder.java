package org.h2prob.compiler.internal.program;

import java.util.Arrays;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.TooWideException;

/**
 * Makes one {@link Wiring} after another. Literals are as in {@link Circuit}, and constants are folded.
 *
 * <p>Bit {@code i} of the state below a step is the literal {@code 2 * (i + 1)}, so a literal from {@link #keep} is
 * valid as it is in the next step, and on the left of the next join.
 */
public final class WiringBuilder {
    /** The most bits in a state. */
    public static final int MAX_BITS = 63;

    /** The most variables and guesses in a step, so that a truth table over them and its length fit in one long. */
    public static final int MAX_CHOICES = 5;

    private final TransitionCache cache;
    private int[] code = new int[256];
    private int length;
    private int nodeCount;
    private final int[] outputs = new int[MAX_BITS];
    private int outputCount;
    private final int[] agreeing = new int[2 * MAX_BITS];
    private int agreeingCount;

    /** For each node, its place among the outputs, valid where {@code outputs} points back. */
    private int[] places = new int[256];

    public WiringBuilder(TransitionCache cache) {
        this.cache = cache;
    }

    /** Returns the literal of a bit of the state below a step, or of the left state of a join. */
    public static int bit(int index) {
        return 2 * (index + 1);
    }

    public void startStep(int bits) {
        startJoin(bits, Wiring.STEP);
    }

    public void startJoin(int leftBits, int rightBits) {
        code[Wiring.LEFT_BITS] = leftBits;
        code[Wiring.RIGHT_BITS] = rightBits;
        code[Wiring.REJECT] = Circuit.FALSE;
        length = Wiring.HEADER;
        nodeCount = 1 + leftBits + Math.max(0, rightBits);
        outputCount = 0;
        agreeingCount = 0;
    }

    /** Translates a literal over the right state of a join. */
    public int fromRight(int literal) {
        return literal <= Circuit.TRUE ? literal : literal + 2 * code[Wiring.LEFT_BITS];
    }

    /** Returns the literal of the step's next variable. */
    public int variable() {
        return add(Wiring.VARIABLE, 0);
    }

    /** Returns a literal that takes both values at no cost. Some later bag must reject the wrong one. */
    public int guess() {
        return add(Wiring.GUESS, 0);
    }

    public int or(int a, int b) {
        int low = Math.min(a, b);
        int high = Math.max(a, b);
        if (low == Circuit.FALSE || low == high) {
            return high;
        }
        return low == Circuit.TRUE || low == Circuit.not(high) ? Circuit.TRUE : add(low, high);
    }

    public int and(int a, int b) {
        return Circuit.not(or(Circuit.not(a), Circuit.not(b)));
    }

    /** Drops the runs in which the literal is true. */
    public void reject(int literal) {
        int rejected = or(code[Wiring.REJECT], literal);
        code[Wiring.REJECT] = rejected;
    }

    /** Drops the runs in which two literals differ. Between a left and a right bit, such pairs are never even formed. */
    public void agree(int a, int b) {
        int leftBits = code[Wiring.LEFT_BITS];
        boolean isLeftBit = Circuit.node(a) >= 1 && Circuit.node(a) <= leftBits;
        boolean isRightBit = Circuit.node(b) > leftBits && Circuit.node(b) <= leftBits + code[Wiring.RIGHT_BITS];
        if (isLeftBit && isRightBit && agreeingCount < agreeing.length) {
            agreeing[agreeingCount++] = a;
            agreeing[agreeingCount++] = b;
        } else {
            reject(and(a, Circuit.not(b)));
            reject(and(Circuit.not(a), b));
        }
    }

    /**
     * Makes a literal part of the state above, and returns it as a literal over that state. Constants take no bit, and
     * a node takes one however often it is kept.
     *
     * @throws TooWideException if the state has no bit left
     */
    public int keep(int literal) {
        int node = Circuit.node(literal);
        if (node == 0) {
            return literal;
        }
        if (node >= places.length) {
            places = Arrays.copyOf(places, 2 * node);
        }
        int place = places[node];
        if (place >= outputCount || outputs[place] != node) {
            if (outputCount == MAX_BITS) {
                throw new TooWideException("A state would need more than " + MAX_BITS + " bits");
            }
            place = outputCount++;
            places[node] = place;
            outputs[place] = node;
        }
        return bit(place) | (literal & 1);
    }

    /** Returns the number of bits kept so far. */
    public int keptCount() {
        return outputCount;
    }

    int operationCount() {
        return (length - Wiring.HEADER) / 2;
    }

    /** Ends a bag above which no guess is open. Runs in which {@code accept} is true make the output true, and end. */
    public Wiring finishClosed(int accept) {
        return finish(accept, true);
    }

    /** Ends a bag above which some guess is open. No run can be accepted there, as it may yet be rejected. */
    Wiring finishOpen() {
        return finish(Circuit.FALSE, false);
    }

    private Wiring finish(int accept, boolean closed) {
        code[Wiring.OPERATIONS] = operationCount();
        code[Wiring.OUTPUTS] = outputCount;
        code[Wiring.ACCEPT] = accept;
        code[Wiring.CLOSED] = closed ? 1 : 0;
        makeRoom(outputCount + agreeingCount);
        System.arraycopy(outputs, 0, code, length, outputCount);
        System.arraycopy(agreeing, 0, code, length + outputCount, agreeingCount);
        return cache.wiring(code, length + outputCount + agreeingCount);
    }

    private int add(int first, int second) {
        makeRoom(2);
        code[length++] = first;
        code[length++] = second;
        return 2 * nodeCount++;
    }

    private void makeRoom(int count) {
        if (length + count > code.length) {
            code = Arrays.copyOf(code, 2 * (length + count));
        }
    }
}
