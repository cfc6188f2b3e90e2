package org.h2prob.lineage.internal.aggregate;

import java.math.BigInteger;
import org.h2prob.compiler.Circuit;

/**
 * Adds up the weights of the literals that are true, as gates for the bits of the sum.
 *
 * <p>Between two additions only those bits are live, so a solver's table has one state for each sum. Sums that need
 * more bits than the counter has are one state, since whatever was to be decided is decided by then.
 */
final class BinaryCounter {
    private final Circuit.Builder gates;

    /** For each power of two, up to two literals that count so much. The second is false once the sum is settled. */
    private final int[] bits;

    private final int[] waiting;
    private int overflow = Circuit.FALSE;
    private BigInteger most = BigInteger.ZERO;

    /** Makes a counter that tells apart all sums up to the limit, which stands for those above it too. */
    BinaryCounter(BigInteger limit, Circuit.Builder gates) {
        this.gates = gates;
        bits = new int[limit.subtract(BigInteger.ONE).bitLength()];
        waiting = new int[bits.length];
    }

    int bitCount() {
        return bits.length;
    }

    /** Adds a weight that is not negative. Until {@link #settle}, that takes few gates but keeps twice the bits. */
    void add(int literal, BigInteger weight) {
        most = most.add(weight);
        if (weight.bitLength() > bits.length) {
            overflow = gates.or(overflow, literal);
            return;
        }
        for (int place = 0; place < weight.bitLength(); place++) {
            if (weight.testBit(place)) {
                put(place, literal);
            }
        }
    }

    /** Carries, so that one literal is left for each power of two. */
    void settle() {
        for (int place = 0; place < bits.length; place++) {
            if (waiting[place] != Circuit.FALSE) {
                put(place + 1, carry(place, Circuit.FALSE));
            }
        }
    }

    int atLeast(BigInteger sum) {
        if (sum.signum() <= 0 || sum.compareTo(most) > 0) {
            return sum.signum() <= 0 ? Circuit.TRUE : Circuit.FALSE;
        }
        settle();
        int enough = sum.bitLength() > bits.length ? Circuit.FALSE : Circuit.TRUE;
        for (int place = 0; place < bits.length && sum.bitLength() <= bits.length; place++) {
            enough = sum.testBit(place) ? gates.and(bits[place], enough) : gates.or(bits[place], enough);
        }
        return gates.or(overflow, enough);
    }

    /** Takes a sum below the limit. */
    int exactly(BigInteger sum) {
        settle();
        int same = Circuit.not(overflow);
        for (int place = bits.length - 1; place >= 0; place--) {
            same = gates.and(same, sum.testBit(place) ? bits[place] : Circuit.not(bits[place]));
        }
        return same;
    }

    private void put(int firstPlace, int firstLiteral) {
        int literal = firstLiteral;
        for (int place = firstPlace; literal != Circuit.FALSE; place++) {
            if (place == bits.length) {
                overflow = gates.or(overflow, literal);
                return;
            }
            if (waiting[place] == Circuit.FALSE) {
                (bits[place] == Circuit.FALSE ? bits : waiting)[place] = literal;
                return;
            }
            literal = carry(place, literal);
        }
    }

    /** A full adder: leaves the sum of a place's two literals and a third there, and returns the carry. */
    private int carry(int place, int third) {
        int both = gates.and(waiting[place], third);
        int one = gates.and(gates.or(waiting[place], third), Circuit.not(both));
        int twoWithOld = gates.and(bits[place], one);
        bits[place] = gates.and(gates.or(bits[place], one), Circuit.not(twoWithOld));
        waiting[place] = Circuit.FALSE;
        return most.bitLength() <= place + 1 ? Circuit.FALSE : gates.or(both, twoWithOld);
    }
}
