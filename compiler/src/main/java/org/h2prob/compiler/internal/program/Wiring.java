package org.h2prob.compiler.internal.program;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The gates of one bag: a small program from the state below, or the two states below a join, to the state above.
 *
 * <p>Its nodes are the constant 0, the left state's bits, the right state's bits, and then the operations. A literal is
 * twice a node, plus one if negated. Equal wirings of one {@link TransitionCache} are one object, so all that is worked out
 * about a wiring serves every bag of that shape.
 *
 * <pre>{@code
 * For "two legs in a row are open", a step reads one leg, and the state says whether the one before was open:
 * node 1 = bit 0 of the state below
 * node 2 = a variable
 * node 3 = ¬node 1 ∨ ¬node 2
 * accept if ¬node 3; bit 0 of the state above = node 2
 * }</pre>
 */
public final class Wiring {
    /** Operations with one of these as their first operand read nothing: they are a variable or a guess. */
    static final int VARIABLE = -1;

    static final int GUESS = -2;

    /** Stands in the place of a state where the circuit's output has become true. */
    public static final long ACCEPTED = -1;

    /** Layout of the code: a header, then operations in pairs, outputs, and agreeing literals in pairs. */
    static final int LEFT_BITS = 0;

    static final int RIGHT_BITS = 1;
    static final int OPERATIONS = 2;
    static final int OUTPUTS = 3;
    static final int REJECT = 4;
    static final int ACCEPT = 5;
    static final int CLOSED = 6;
    static final int HEADER = 7;

    /** The number of right bits of a wiring that is not a join. */
    static final int STEP = -1;

    /** A step that reads no more bits has few moves, which are found once and cached. */
    private static final int FEW_BITS = 12;

    private static final int WORK_PER_EVALUATION = 400;

    final int[] code;
    public final int outBits;
    public final int variableCount;
    final int guessCount;
    public final Side left;
    public final Side right;

    /** The output bits that are not copies of input bits. */
    private final long computed;

    private final int firstOperation;
    private final int outputStart;
    private final long[] words;

    @Nullable
    Moves moves;

    /** The transition last taken, which on regular data is nearly always the next one too. */
    @Nullable
    Transition last;

    /** What becomes of the bits of one input state. */
    public static final class Side {
        public final int bits;

        /** The bits that some operation reads. */
        public long read;

        /** The bits that pass through to an output, with nothing depending on them. */
        public long untouched;

        /** The literals that must equal their counterparts on the other side, as literals over this side's bits. */
        int[] agreeing = {};

        private long[] masks = {};
        private int[] rotations = {};

        Side(int bits) {
            this.bits = bits;
        }

        /** Moves the bits that are copied to their places in the output. */
        public long carry(long state) {
            long out = 0;
            for (int i = 0; i < masks.length; i++) {
                out |= Long.rotateLeft(state & masks[i], rotations[i]);
            }
            return out;
        }

        /** Two states can be joined only if their keys are equal. */
        long key(long state) {
            long key = 0;
            for (int literal : agreeing) {
                key = key << 1 | (((state >>> (literal >> 1)) ^ literal) & 1);
            }
            return key;
        }

        public long touched() {
            return ((1L << bits) - 1) & ~untouched;
        }

        private void copy(int from, int to) {
            untouched |= 1L << from;
            int run = 0;
            while (run < masks.length && rotations[run] != to - from) {
                run++;
            }
            if (run == masks.length) {
                masks = Arrays.copyOf(masks, run + 1);
                rotations = Arrays.copyOf(rotations, run + 1);
                rotations[run] = to - from;
            }
            masks[run] |= 1L << from;
        }
    }

    Wiring(int[] code) {
        this.code = code;
        left = new Side(code[LEFT_BITS]);
        right = new Side(Math.max(0, code[RIGHT_BITS]));
        outBits = code[OUTPUTS];
        firstOperation = 1 + left.bits + right.bits;
        outputStart = HEADER + 2 * code[OPERATIONS];
        words = new long[firstOperation + code[OPERATIONS]];
        int variables = 0;
        int guesses = 0;
        for (int i = HEADER; i < outputStart; i += 2) {
            variables += code[i] == VARIABLE ? 1 : 0;
            guesses += code[i] == GUESS ? 1 : 0;
        }
        variableCount = variables;
        guessCount = guesses;
        computed = findCopies();
        findReads();
        findAgreements();
    }

    private long findCopies() {
        long others = 0;
        for (int bit = 0; bit < outBits; bit++) {
            int node = code[outputStart + bit];
            if (node >= firstOperation) {
                others |= 1L << bit;
            } else if (node <= left.bits) {
                left.copy(node - 1, bit);
            } else {
                right.copy(node - 1 - left.bits, bit);
            }
        }
        return others;
    }

    private void findReads() {
        boolean[] needed = new boolean[words.length];
        needed[code[REJECT] >> 1] = true;
        needed[code[ACCEPT] >> 1] = true;
        for (long rest = computed; rest != 0; rest &= rest - 1) {
            needed[code[outputStart + Long.numberOfTrailingZeros(rest)]] = true;
        }
        for (int node = words.length - 1; node > 0; node--) {
            int at = HEADER + 2 * (node - firstOperation);
            if (!needed[node]) {
                continue;
            }
            if (node <= left.bits) {
                left.read |= 1L << (node - 1);
            } else if (node < firstOperation) {
                right.read |= 1L << (node - 1 - left.bits);
            } else if (code[at] >= 0) {
                needed[code[at] >> 1] = true;
                needed[code[at + 1] >> 1] = true;
            }
        }
        left.untouched &= ~left.read;
        right.untouched &= ~right.read;
    }

    private void findAgreements() {
        int start = outputStart + outBits;
        int count = (code.length - start) / 2;
        left.agreeing = new int[count];
        right.agreeing = new int[count];
        for (int i = 0; i < count; i++) {
            left.agreeing[i] = code[start + 2 * i] - 2;
            right.agreeing[i] = code[start + 2 * i + 1] - 2 - 2 * left.bits;
            left.untouched &= ~(1L << (left.agreeing[i] >> 1));
            right.untouched &= ~(1L << (right.agreeing[i] >> 1));
        }
    }

    public boolean isJoin() {
        return code[RIGHT_BITS] != STEP;
    }

    /** Returns whether no guess is open above this bag, so that every assignment reaches one state or is accepted. */
    public boolean isClosed() {
        return code[CLOSED] != 0;
    }

    /** Returns the number of bits that the states or pairs of states going in can differ in. */
    int inBits() {
        return Math.max(Math.max(left.bits, right.bits), left.bits + right.bits - left.agreeing.length);
    }

    /** Returns the work of finding the moves of a step from so many states, if it reads too many bits for that to be free. */
    public double evaluationWork(double states) {
        int read = Long.bitCount(left.read);
        return isJoin() || read <= FEW_BITS
                ? 0
                : Math.min(states, Math.scalb(1.0, read)) * (WORK_PER_EVALUATION + 2.0 * code[OPERATIONS]);
    }

    /** Sets an input bit in each of 64 lanes. */
    void setInput(Side side, int bit, long lanes) {
        words[1 + bit + (side == left ? 0 : left.bits)] = lanes;
    }

    /** Runs the operations in 64 lanes at once. The variables take the first patterns, and the guesses the next. */
    void evaluate(long[] patterns) {
        int variable = 0;
        int guess = variableCount;
        for (int at = HEADER, node = firstOperation; at < outputStart; at += 2, node++) {
            int first = code[at];
            words[node] =
                    first >= 0 ? word(first) | word(code[at + 1]) : patterns[first == GUESS ? guess++ : variable++];
        }
    }

    long rejectedLanes() {
        return word(code[REJECT]);
    }

    long acceptedLanes() {
        return word(code[ACCEPT]);
    }

    /** Returns the computed output bits of one lane. */
    long output(int lane) {
        long out = 0;
        for (long rest = computed; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            out |= ((words[code[outputStart + bit]] >>> lane) & 1) << bit;
        }
        return out;
    }

    /** Returns the lanes with these computed output bits. */
    long lanesWith(long out) {
        long lanes = -1;
        for (long rest = computed; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            lanes &= words[code[outputStart + bit]] ^ (((out >>> bit) & 1) - 1);
        }
        return lanes;
    }

    private long word(int literal) {
        return words[literal >> 1] ^ -(long) (literal & 1);
    }
}
