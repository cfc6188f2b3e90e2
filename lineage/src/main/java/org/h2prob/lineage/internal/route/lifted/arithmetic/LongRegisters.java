package org.h2prob.lineage.internal.route.lifted.arithmetic;

import java.math.BigInteger;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;

/** Floating-point numbers of any number of bits and any exponent, each with a bound on its absolute error. */
final class LongRegisters implements Registers.Rounded {
    /** The objects of one number, without its bits. */
    private static final int BYTES_PER_NUMBER = 128;

    private final int bits;
    private final Ball[] numbers;

    /** The numbers within the radius of mantissa × 2^exponent. */
    private record Ball(BigInteger mantissa, long exponent, Extended radius) {
        static final Ball ZERO = new Ball(BigInteger.ZERO, 0, Extended.ZERO);
        static final Ball ONE = new Ball(BigInteger.ONE, 0, Extended.ZERO);

        static Ball of(double value) {
            int exponent = Math.getExponent(value) - 52;
            return new Ball(BigInteger.valueOf((long) Math.scalb(value, -exponent)), exponent, Extended.ZERO);
        }

        boolean isZero() {
            return mantissa.signum() == 0 && radius.isZero();
        }

        /** Returns the exponent just above the highest bit. */
        long top() {
            return mantissa.signum() == 0 ? Long.MIN_VALUE : exponent + mantissa.bitLength();
        }

        Extended magnitude() {
            int excess = Math.max(0, mantissa.bitLength() - 62);
            return new Extended(Math.abs((double) mantissa.shiftRight(excess).longValue()), exponent + excess);
        }

        /** Returns the same number with another exponent. Bits that are dropped widen the radius. */
        Ball at(long lowest) {
            if (lowest <= exponent) {
                int shift = mantissa.signum() == 0 ? 0 : Math.toIntExact(exponent - lowest);
                return new Ball(mantissa.shiftLeft(shift), lowest, radius);
            }
            BigInteger kept = top() < lowest ? BigInteger.ZERO : mantissa.shiftRight((int) (lowest - exponent));
            return new Ball(kept, lowest, mantissa.signum() == 0 ? radius : radius.plus(new Extended(1, lowest)));
        }
    }

    LongRegisters(long count, int bits, Budget budget) {
        this.bits = bits;
        budget.reserve(count * (BYTES_PER_NUMBER + bits / Byte.SIZE));
        numbers = new Ball[Math.toIntExact(count)];
        Arrays.fill(numbers, Ball.ZERO);
    }

    @Override
    public void setProbability(int register, double probability) {
        numbers[register] = Ball.of(probability);
        numbers[register + 1] = sum(Ball.ONE, Ball.of(-probability));
    }

    @Override
    public void clear(int register) {
        numbers[register] = Ball.ZERO;
    }

    @Override
    public void addProduct(int register, int coefficient, int a, int b) {
        Ball x = numbers[a];
        Ball y = numbers[b];
        if (x.isZero() || y.isZero()) {
            return;
        }
        BigInteger product = x.mantissa.multiply(y.mantissa);
        Extended radius =
                x.magnitude().times(y.radius).plus(y.magnitude().plus(y.radius).times(x.radius));
        if (coefficient != 1) {
            product = product.multiply(BigInteger.valueOf(coefficient));
            radius = radius.times(Extended.of(Math.abs(coefficient)));
        }
        numbers[register] = sum(numbers[register], new Ball(product, x.exponent + y.exponent, radius));
    }

    @Override
    public Enclosure get(int register) {
        Ball ball = numbers[register];
        return new Enclosure(ball.mantissa.signum() < 0, ball.magnitude(), ball.radius);
    }

    private Ball sum(Ball first, Ball second) {
        long top = Math.max(first.top(), second.top());
        long lowest = top == Long.MIN_VALUE ? 0 : top - bits;
        Ball x = first.at(lowest);
        Ball y = second.at(lowest);
        return new Ball(x.mantissa.add(y.mantissa), lowest, x.radius.plus(y.radius));
    }
}
