package org.h2prob.compiler.internal.questions;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * Non-negative reals that neither underflow nor overflow, as a product over a million variables would.
 *
 * <p>A value is mantissa × 2^(512 × scale), with the mantissa 0 or within 2^±256. The steps are so coarse that nearly
 * all sums have equal scales and nearly no product needs rescaling, so the cost stays close to that of plain doubles.
 */
final class ExtendedReals extends Semiring {
    private static final int STEP_BITS = 512;
    private static final double UP = 0x1p512;
    private static final double DOWN = 0x1p-512;
    private static final double HIGH = 0x1p256;
    private static final double LOW = 0x1p-256;

    private final double[] mantissas;
    private final int[] scales;

    ExtendedReals(long slots, Budget budget) {
        mantissas = budget.doubles(slots);
        scales = budget.ints(slots);
    }

    /** Gives a circuit's literals their weights, and makes all other slots zero. */
    void reset(Nnf nnf, Weights weights) {
        Arrays.fill(mantissas, 0);
        for (int variable = 0; variable < nnf.variableCount(); variable++) {
            set(Nnf.literal(variable, true), weights.present()[variable], 0);
            set(Nnf.literal(variable, false), weights.absent()[variable], 0);
        }
    }

    void set(int slot, Extended value) {
        set(
                slot,
                Math.scalb(value.mantissa(), Math.floorMod(value.exponent(), STEP_BITS)),
                Math.toIntExact(Math.floorDiv(value.exponent(), STEP_BITS)));
    }

    Extended get(int slot) {
        return new Extended(mantissas[slot], (long) STEP_BITS * scales[slot]);
    }

    double doubleValue(int slot) {
        return unscale(mantissas[slot], scales[slot]);
    }

    /** Returns a × b / whole, for three slots. */
    double share(int a, int b, int whole) {
        return unscale(mantissas[a] * mantissas[b] / mantissas[whole], scales[a] + scales[b] - scales[whole]);
    }

    @Override
    boolean isZero(int slot) {
        return mantissas[slot] == 0;
    }

    @Override
    void setOne(int slot) {
        set(slot, 1, 0);
    }

    @Override
    void addProduct(int target, int a, int b) {
        double product = mantissas[a] * mantissas[b];
        int scale = scales[a] + scales[b];
        double old = mantissas[target];
        double sum = old + product;
        if ((old == 0 || scale == scales[target]) && sum >= LOW && sum <= HIGH) {
            mantissas[target] = sum;
            scales[target] = scale;
        } else if (product != 0) {
            addAtOtherScale(target, product, scale);
        }
    }

    private void addAtOtherScale(int target, double term, int termScale) {
        double old = mantissas[target];
        int oldScale = scales[target];
        // A term two steps below the other is at most 2^-256 of it.
        if (old == 0 || termScale > oldScale + 1) {
            set(target, term, termScale);
        } else if (termScale > oldScale) {
            set(target, term + old * DOWN, termScale);
        } else if (termScale >= oldScale - 1) {
            set(target, old + (termScale == oldScale ? term : term * DOWN), oldScale);
        }
    }

    private void set(int slot, double value, int valueScale) {
        double mantissa = value;
        int scale = valueScale;
        for (; mantissa > HIGH; scale++) {
            mantissa *= DOWN;
        }
        for (; mantissa < LOW && mantissa > 0; scale--) {
            mantissa *= UP;
        }
        mantissas[slot] = mantissa;
        scales[slot] = scale;
    }

    private static double unscale(double mantissa, int scale) {
        if (scale == 0) {
            return mantissa;
        }
        return scale < -3 ? 0 : Math.scalb(mantissa, STEP_BITS * Math.min(scale, 4));
    }
}
