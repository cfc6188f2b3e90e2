package org.h2prob.compiler.internal.questions;

import org.h2prob.compiler.Budget;

/** The quadrature rule on [0, 1] whose m points integrate polynomials of degree below 2m exactly. */
record GaussLegendre(double[] points, double[] weights) {
    /** Finds the roots of the Legendre polynomial by Newton's method, in time m². */
    static GaussLegendre of(int m, Budget budget) {
        double[] points = budget.doubles(m);
        double[] weights = budget.doubles(m);
        for (int i = 0; i < (m + 1) / 2; i++) {
            budget.check();
            double x = Math.cos(Math.PI * (i + 0.75) / (m + 0.5));
            // The start is right to two digits of the gap between roots, and each step doubles the digits.
            for (int step = 0; step < 5; step++) {
                Value at = legendre(m, x);
                x -= at.value() / at.slope();
            }
            double slope = legendre(m, x).slope();
            points[i] = (1 - x) / 2;
            points[m - 1 - i] = (1 + x) / 2;
            weights[i] = 1 / ((1 - x) * (1 + x) * slope * slope);
            weights[m - 1 - i] = weights[i];
        }
        return new GaussLegendre(points, weights);
    }

    private record Value(double value, double slope) {}

    private static Value legendre(int degree, double x) {
        double previous = 1;
        double value = x;
        for (int k = 2; k <= degree; k++) {
            double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
            previous = value;
            value = next;
        }
        return new Value(value, degree * (previous - x * value) / ((1 - x) * (1 + x)));
    }
}
