package org.h2prob.lineage.internal.route.lifted.arithmetic;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;

/** Doubles, each with a running bound on its absolute error. */
final class DoubleRegisters implements Registers.Rounded {
    /** The most that one operation is off by, relative to its result. */
    private static final double ROUNDING = 0x1p-53;

    private final double[] values;
    private final double[] errors;

    DoubleRegisters(long count, Budget budget) {
        values = budget.doubles(count);
        errors = budget.doubles(count);
    }

    @Override
    public void setProbability(int register, double probability) {
        values[register] = probability;
        values[register + 1] = 1 - probability;
        errors[register + 1] = probability == 0 ? 0 : ROUNDING * (1 - probability);
    }

    @Override
    public void clear(int register) {
        values[register] = 0;
        errors[register] = 0;
    }

    @Override
    public void addProduct(int register, int coefficient, int a, int b) {
        if (isZero(a) || isZero(b)) {
            return;
        }
        double term = coefficient * values[a] * values[b];
        double inherited = Math.abs(values[a]) * errors[b] + (Math.abs(values[b]) + errors[b]) * errors[a];
        values[register] += term;
        errors[register] += Math.abs(coefficient) * inherited
                + ROUNDING * (2 * Math.abs(term) + Math.abs(values[register]))
                // What underflow may have taken from the term and from its error.
                + 4 * Double.MIN_VALUE;
    }

    /** Without this, the error of a product of a million factors near 1 would seem a million times what it is. */
    @Override
    public void reconcile(int register) {
        int better = errors[register] <= errors[register + 1] ? register : register + 1;
        int other = 2 * register + 1 - better;
        double complement = 1 - values[better];
        double error = errors[better] + ROUNDING * Math.abs(complement);
        if (error < errors[other]) {
            values[other] = complement;
            errors[other] = error;
        }
    }

    @Override
    public Enclosure get(int register) {
        return new Enclosure(
                values[register] < 0, Extended.of(Math.abs(values[register])), Extended.of(errors[register]));
    }

    private boolean isZero(int register) {
        return values[register] == 0 && errors[register] == 0;
    }
}
