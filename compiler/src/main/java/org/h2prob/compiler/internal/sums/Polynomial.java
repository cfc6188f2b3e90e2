package org.h2prob.compiler.internal.sums;

import java.util.Arrays;
import org.h2prob.compiler.internal.base.TooManyValuesException;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * A distribution of a sum, as the polynomial in t whose coefficient of tˢ is the probability of s. The worlds in which
 * no term is present are kept apart, since SQL tells them from those whose terms add up to 0.
 *
 * <p>Coefficients are only added and multiplied, so each keeps its relative precision however small it is. An FFT would
 * not. They lie side by side if most of them are in use, and otherwise each has its exponent with it.
 */
public final class Polynomial {
    /** Exponents may spread this many times wider than their number, and this much more, and still lie side by side. */
    private static final int SPREAD = 4;

    private static final int SLACK = 64;

    private double none;
    private double[] coefficients;
    private long @Nullable [] exponents;
    private int from;
    private int size;

    /** Where there are no exponents, that of the first coefficient. */
    private long low;

    private Polynomial(double[] coefficients, long @Nullable [] exponents, int size, long low) {
        this.coefficients = coefficients;
        this.exponents = exponents;
        this.size = size;
        this.low = low;
    }

    /** Returns the distribution in which no term is ever present. */
    static Polynomial ofNothing() {
        Polynomial nothing = new Polynomial(new double[0], null, 0, 0);
        nothing.none = 1;
        return nothing;
    }

    /** Returns the probability that no term is present. */
    public double none() {
        return none;
    }

    /** Returns the number of coefficients, some of which may be 0. Their exponents ascend. */
    public int size() {
        return size;
    }

    public long exponent(int index) {
        return exponents == null ? low + index : exponents[from + index];
    }

    public double coefficient(int index) {
        return coefficients[from + index];
    }

    long span() {
        return size == 0 ? 0 : exponent(size - 1) - exponent(0) + 1;
    }

    long bytes() {
        return (exponents == null ? 1L : 2L) * Double.BYTES * coefficients.length;
    }

    /** Drops the coefficients at either end that are below a floor, and returns a bound on their sum. */
    double trim(double floor) {
        double lost = 0;
        if (none > 0 && none < floor) {
            lost = none;
            none = 0;
        }
        while (size > 0 && coefficient(size - 1) < floor) {
            lost += coefficient(--size);
        }
        for (; size > 0 && coefficient(0) < floor; from++, size--, low++) {
            lost += coefficient(0);
        }
        return lost;
    }

    /** Multiplies this very polynomial by that of one more independent term. */
    void addTerm(long weight, double present, double absent) {
        long reach = Math.abs(weight) + (none == 0 || size == 0 ? 0 : Math.max(0, Math.max(low, -low - size)));
        if (exponents != null || reach > (long) SPREAD * size + SLACK) {
            Polynomial next = sum(this, absent, withNone(), present, weight);
            coefficients = next.coefficients;
            exponents = next.exponents;
            from = next.from;
            size = next.size;
            low = next.low;
        } else {
            shiftAndAdd(weight, present, absent);
        }
        none *= absent;
    }

    private void shiftAndAdd(long weight, double present, double absent) {
        if (size == 0 || none > 0) {
            cover(0, 0);
        }
        cover(low + Math.min(0, weight), low + size - 1 + Math.max(0, weight));
        double[] own = coefficients;
        int shift = (int) Math.abs(weight);
        int end = from + size;
        if (weight >= 0) {
            for (int i = end - 1; i >= from + shift; i--) {
                own[i] = absent * own[i] + present * own[i - shift];
            }
        } else {
            for (int i = from; i < end - shift; i++) {
                own[i] = absent * own[i] + present * own[i + shift];
            }
        }
        for (int i = 0, edge = weight >= 0 ? from : end - shift; i < shift; i++) {
            own[edge + i] *= absent;
        }
        if (none > 0) {
            own[from + (int) (weight - low)] += present * none;
        }
    }

    /** Pads the coefficients with zeros, so that they reach from one exponent to another. */
    private void cover(long first, long last) {
        low = size == 0 ? first : low;
        int before = (int) Math.max(0, low - first);
        int after = (int) Math.max(0, last - (low + size - 1));
        int needed = checked((long) before + size + after);
        if (before > from || from + size + after > coefficients.length) {
            int room = before == 0 ? 0 : Math.min(needed, SLACK);
            double[] larger = new double[room + needed + needed / 2 + SLACK];
            System.arraycopy(coefficients, from, larger, room + before, size);
            coefficients = larger;
            from = room + before;
        }
        Arrays.fill(coefficients, from - before, from, 0);
        Arrays.fill(coefficients, from + size, from + size + after, 0);
        from -= before;
        low -= before;
        size = needed;
    }

    /** Returns x·this + y·other. */
    Polynomial mix(double x, Polynomial other, double y) {
        Polynomial mixed = sum(this, x, other, y, 0);
        mixed.none = x * none + y * other.none;
        return mixed;
    }

    /** Returns the distribution of the sum with an independent one. */
    Polynomial times(Polynomial other) {
        if (other.size > size) {
            return other.times(this);
        }
        Polynomial product = withNone().convolve(other, 0, other.size);
        product = other.none == 0 ? product : sum(product, 1, this, other.none, 0);
        product.none = none * other.none;
        return product;
    }

    /** Returns the coefficients with the worlds without a term as a sum of 0. The result may be this very object. */
    private Polynomial withNone() {
        return none == 0 ? this : sum(this, 1, new Polynomial(new double[] {none}, null, 1, 0), 1, 0);
    }

    /** Returns the product of the coefficients with some of another's. */
    private Polynomial convolve(Polynomial other, int start, int end) {
        if (size == 0 || start == end) {
            return new Polynomial(new double[0], null, 0, 0);
        }
        if (end - start == 1) {
            return sum(ofNothing(), 0, this, other.coefficient(start), other.exponent(start));
        }
        long first = other.exponent(start);
        long length = span() + other.exponent(end - 1) - first;
        if (length > Math.min(Tuning.MAX_SUM_VALUES, (long) SPREAD * size * (end - start) + SLACK)) {
            int middle = (start + end) >>> 1;
            return sum(convolve(other, start, middle), 1, convolve(other, middle, end), 1, 0);
        }
        Polynomial product = new Polynomial(new double[(int) length], null, (int) length, exponent(0) + first);
        int next = start;
        for (; exponents == null && other.exponents == null && next + 4 <= end; next += 4) {
            addFourShifts(other.coefficients, other.from + next, product.coefficients, next - start);
        }
        for (; next < end; next++) {
            addTo(product, other.coefficient(next), other.exponent(next));
        }
        return product;
    }

    /** Nearly all the time of a long convolution goes here. Four at a time read and write each entry only once. */
    private void addFourShifts(double[] factors, int first, double[] target, int offset) {
        double a = factors[first];
        double b = factors[first + 1];
        double c = factors[first + 2];
        double d = factors[first + 3];
        if (a + b + c + d == 0) {
            return;
        }
        double[] own = coefficients;
        double back1 = 0;
        double back2 = 0;
        double back3 = 0;
        for (int i = 0; i < size; i++) {
            double here = own[from + i];
            target[offset + i] += (a * here + b * back1) + (c * back2 + d * back3);
            back3 = back2;
            back2 = back1;
            back1 = here;
        }
        target[offset + size] += b * back1 + c * back2 + d * back3;
        target[offset + size + 1] += c * back1 + d * back2;
        target[offset + size + 2] += d * back1;
    }

    /** Adds factor·t^shift·this to new coefficients that lie side by side. */
    private void addTo(Polynomial target, double factor, long shift) {
        double[] sums = target.coefficients;
        if (factor != 0 && exponents == null) {
            int offset = (int) (low + shift - target.low);
            for (int i = 0; i < size; i++) {
                sums[offset + i] += factor * coefficients[from + i];
            }
        } else if (factor != 0) {
            for (int i = 0; i < size; i++) {
                sums[(int) (exponent(i) + shift - target.low)] += factor * coefficient(i);
            }
        }
    }

    /** Returns the coefficients of x·a + y·t^shift·b. */
    private static Polynomial sum(Polynomial a, double x, Polynomial b, double y, long shift) {
        int sizeA = x == 0 ? 0 : a.size;
        int sizeB = y == 0 ? 0 : b.size;
        if (sizeA + sizeB == 0) {
            return new Polynomial(new double[0], null, 0, 0);
        }
        long first = Math.min(
                sizeA == 0 ? Long.MAX_VALUE : a.exponent(0), sizeB == 0 ? Long.MAX_VALUE : b.exponent(0) + shift);
        long last = Math.max(
                sizeA == 0 ? Long.MIN_VALUE : a.exponent(sizeA - 1),
                sizeB == 0 ? Long.MIN_VALUE : b.exponent(sizeB - 1) + shift);
        if (last - first < Math.min(Tuning.MAX_SUM_VALUES, (long) SPREAD * Math.max(sizeA, sizeB) + SLACK)) {
            int length = (int) (last - first + 1);
            Polynomial sum = new Polynomial(new double[length], null, length, first);
            a.addTo(sum, x, 0);
            b.addTo(sum, y, shift);
            return sum;
        }
        long[] exponents = new long[checked((long) sizeA + sizeB)];
        double[] coefficients = new double[exponents.length];
        int count = 0;
        for (int i = 0, j = 0; i < sizeA || j < sizeB; ) {
            long exponent = Math.min(
                    i < sizeA ? a.exponent(i) : Long.MAX_VALUE, j < sizeB ? b.exponent(j) + shift : Long.MAX_VALUE);
            double coefficient = i < sizeA && a.exponent(i) == exponent ? x * a.coefficient(i++) : 0;
            coefficient += j < sizeB && b.exponent(j) + shift == exponent ? y * b.coefficient(j++) : 0;
            if (coefficient > 0) {
                exponents[count] = exponent;
                coefficients[count++] = coefficient;
            }
        }
        return new Polynomial(coefficients, exponents, count, 0);
    }

    private static int checked(long size) {
        if (size > Tuning.MAX_SUM_VALUES) {
            throw new TooManyValuesException();
        }
        return (int) size;
    }
}
