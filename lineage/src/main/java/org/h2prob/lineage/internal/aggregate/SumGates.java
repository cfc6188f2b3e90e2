package org.h2prob.lineage.internal.aggregate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.relation.Gates;
import org.jspecify.annotations.Nullable;

/** Gates about the sum of the weights of those labels that are true. Weights may be negative. */
final class SumGates {
    /** The bytes of a literal and its weight. */
    private static final long BYTES_PER_TERM = 72;

    private final Circuit.Builder gates;
    private final Budget budget;

    // The sum is the least one plus the weights of these literals, which are positive and have no common divisor.
    private final IntArrayList literals = new IntArrayList();
    private final List<BigInteger> weights = new ArrayList<>();
    private BigInteger least = BigInteger.ZERO;
    private BigInteger divisor = BigInteger.ZERO;
    private BigInteger total = BigInteger.ZERO;
    private @Nullable BinaryCounter whole;

    SumGates(Operand operand, int group, Gates labels, Budget budget) {
        this.gates = operand.termCount(group) > 2 ? labels.forCounter() : labels.circuit();
        this.budget = budget;
        budget.reserve(BYTES_PER_TERM * operand.termCount(group));
        for (int term = operand.start(group); term < operand.end(group); term++) {
            int literal = labels.literal(operand.label(term));
            BigInteger weight = operand.amount(term);
            // A negative weight is always added, and taken back where its literal is false.
            if (literal == Circuit.TRUE || weight.signum() < 0) {
                least = least.add(weight);
            }
            if (literal != Circuit.TRUE && weight.signum() != 0) {
                literals.add(weight.signum() < 0 ? Circuit.not(literal) : literal);
                weights.add(weight.abs());
                divisor = divisor.equals(BigInteger.ONE) ? divisor : divisor.gcd(weight);
            }
        }
        divisor = divisor.max(BigInteger.ONE);
        weights.replaceAll(weight -> weight.divide(divisor));
        weights.forEach(weight -> total = total.add(weight));
    }

    int within(Span span) {
        BigInteger from = above(span.low());
        BigInteger beyond = above(span.high().add(BigInteger.ONE));
        if (from.compareTo(beyond) >= 0) {
            return Circuit.FALSE;
        }
        boolean hasTwoSides = from.signum() > 0 && beyond.compareTo(total) <= 0;
        if (hasTwoSides) {
            BinaryCounter counter = count(beyond);
            return gates.and(counter.atLeast(from), Circuit.not(counter.atLeast(beyond)));
        }
        return gates.and(atLeast(from), Circuit.not(atLeast(beyond)));
    }

    int exactly(BigInteger sum) {
        BigInteger need = above(sum);
        // The sum may be less than the certain terms give, or more than all do, or between two multiples.
        if (need.compareTo(total) > 0 || !least.add(need.multiply(divisor)).equals(sum)) {
            return Circuit.FALSE;
        }
        if (whole == null) {
            whole = count(BigInteger.ONE.shiftLeft(total.bitLength()));
        }
        return whole.exactly(need);
    }

    /** Returns the weight that the literals need for the sum to be at least so much. */
    private BigInteger above(BigInteger sum) {
        BigInteger missing = sum.subtract(least).max(BigInteger.ZERO);
        return missing.add(divisor).subtract(BigInteger.ONE).divide(divisor);
    }

    private int atLeast(BigInteger need) {
        if (need.signum() == 0 || need.compareTo(total) > 0) {
            return need.signum() == 0 ? Circuit.TRUE : Circuit.FALSE;
        }
        Integer diagram = total.bitLength() >= Long.SIZE - 1
                ? null
                : ThresholdDiagram.atLeast(
                        literals.toIntArray(),
                        weights.stream().mapToLong(BigInteger::longValue).toArray(),
                        need.longValue(),
                        Tuning.MAX_THRESHOLD_WIDTH,
                        gates,
                        budget);
        return diagram != null ? diagram : count(need).atLeast(need);
    }

    private BinaryCounter count(BigInteger limit) {
        BinaryCounter counter = new BinaryCounter(limit, gates);
        boolean staysNarrow =
                counter.bitCount() <= Tuning.NARROW_COUNTER_BITS || literals.size() <= Tuning.NARROW_COUNTER_ROWS;
        for (int i = 0; i < literals.size(); i++) {
            counter.add(literals.getInt(i), weights.get(i));
            if (staysNarrow) {
                counter.settle();
            }
        }
        return counter;
    }
}
