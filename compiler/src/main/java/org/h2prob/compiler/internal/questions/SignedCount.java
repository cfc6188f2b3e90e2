package org.h2prob.compiler.internal.questions;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * Sums the weights of the models of a smooth circuit where weights may be negative. Digits can cancel, so the pass is
 * repeated with twice as many until its error is small beside its result, or nothing was rounded.
 */
public final class SignedCount extends Semiring {
    private static final int FIRST_DIGITS = 40;
    private static final int BYTES_PER_NUMBER = 112;

    private final BigDecimal[] values;
    private final MathContext context;
    private boolean mayHaveRounded;

    private SignedCount(Nnf nnf, IntFunction<BigDecimal> weightOfLiteral, int digits, Budget budget) {
        budget.reserve((long) nnf.size() * (BYTES_PER_NUMBER + digits / 2));
        context = new MathContext(digits);
        values = new BigDecimal[nnf.size()];
        Arrays.setAll(values, node -> nnf.isLiteral(node) ? weightOfLiteral.apply(node) : BigDecimal.ZERO);
        evaluate(nnf, nnf.root(), budget);
    }

    /** Returns the sum to 16 significant digits. */
    public static BigDecimal of(Nnf nnf, IntFunction<BigDecimal> weightOfLiteral, Budget budget) {
        // The weight of one model goes through at most two roundings for each element.
        BigDecimal errorPerUnit;
        try (Budget scope = budget.scope()) {
            errorPerUnit = new SignedCount(
                            nnf, literal -> weightOfLiteral.apply(literal).abs(), FIRST_DIGITS, scope)
                    .values[nnf.root()].multiply(BigDecimal.valueOf(2L * nnf.elementCount()));
        }
        for (int digits = FIRST_DIGITS; ; digits = Math.multiplyExact(digits, 2)) {
            try (Budget scope = budget.scope()) {
                SignedCount count = new SignedCount(nnf, weightOfLiteral, digits, scope);
                BigDecimal sum = count.values[nnf.root()];
                BigDecimal error = errorPerUnit.scaleByPowerOfTen(1 - digits);
                int wanted = MathContext.DECIMAL64.getPrecision();
                if (!count.mayHaveRounded || error.scaleByPowerOfTen(wanted).compareTo(sum.abs()) <= 0) {
                    return sum.round(MathContext.DECIMAL64).stripTrailingZeros();
                }
            }
        }
    }

    @Override
    boolean isZero(int slot) {
        return values[slot].signum() == 0;
    }

    @Override
    void setOne(int slot) {
        values[slot] = BigDecimal.ONE;
    }

    @Override
    void addProduct(int target, int a, int b) {
        BigDecimal product = values[a].multiply(values[b], context);
        values[target] = values[target].add(product, context);
        mayHaveRounded |= Math.max(product.precision(), values[target].precision()) >= context.getPrecision();
    }
}
