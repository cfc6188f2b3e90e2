package org.h2prob.compiler.internal.questions;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * The expected Shapley value of each variable, in the game whose players are the true variables.
 *
 * <p>It is p times the integral, over t from 0 to 1, of the derivative by p at the probabilities t·p (Owen,
 * "Multilinear Extensions of Games"). Each point of the quadrature gives all variables' derivatives in two passes. The
 * circuit need not be smooth.
 */
public final class Shapley {
    /** What the quadrature may add to the error: far less than rounding does. */
    private static final double LOG_TOLERANCE = Math.log(1e-22);

    private Shapley() {}

    public static double[] values(Nnf nnf, double[] probabilities, Budget budget) {
        int count = nnf.variableCount();
        double[] values = budget.doubles(count);
        try (Budget scope = budget.scope()) {
            double sum = Arrays.stream(probabilities, 0, count).sum();
            int degree = (int)
                    Arrays.stream(probabilities, 0, count).filter(p -> p > 0).count();
            GaussLegendre rule = GaussLegendre.of(pointsNeeded(degree, sum), scope);
            Weights weights = new Weights(scope.doubles(count), scope.doubles(count));
            Derivatives derivatives = new Derivatives(nnf, weights, scope);
            for (int point = 0; point < rule.points().length; point++) {
                scope.check();
                for (int variable = 0; variable < count; variable++) {
                    weights.present()[variable] = rule.points()[point] * probabilities[variable];
                    weights.absent()[variable] = 1 - weights.present()[variable];
                }
                derivatives.recompute(weights, scope);
                for (int variable = 0; variable < count; variable++) {
                    values[variable] += rule.weights()[point] * derivatives.slope(variable) * probabilities[variable];
                }
            }
        }
        return values;
    }

    /**
     * Returns enough points for an integrand of at most this degree, when the probabilities have this sum s.
     *
     * <p>Half the degree is exact, but about 5√s are as good. On the ellipse |t| + |1 − t| = cosh u, the integrand is
     * at most M = ∏(|tp| + |1 − tp|) ≤ exp(s (cosh u − 1)), since it averages differences of truth values. So m + 1
     * points err by less than 3 M e^(−2mu) / (e^(2u) − 1), for any u > 0 (Trefethen, "Is Gauss Quadrature Better than
     * Clenshaw–Curtis?").
     */
    static int pointsNeeded(int degree, double sum) {
        double exact = Math.floor(degree / 2.0) + 1;
        double fewest = exact;
        for (double u = 4; u > 1e-5; u *= 0.9) {
            double logBound = Math.log(3 / Math.expm1(2 * u)) + sum * (Math.cosh(u) - 1);
            fewest = Math.min(fewest, Math.ceil((logBound - LOG_TOLERANCE) / (2 * u)) + 1);
        }
        // A small value may owe everything to a few high powers of t. Where exactness is cheap, it keeps its digits.
        return (int) (exact <= 64 ? exact : Math.max(64, fewest));
    }
}
