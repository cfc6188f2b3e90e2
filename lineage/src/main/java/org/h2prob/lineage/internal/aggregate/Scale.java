package org.h2prob.lineage.internal.aggregate;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.ToIntFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.data.Numbers;

/**
 * Turns the values that COUNT or SUM reads into integers, and an integer result back into a code. A sum goes by whole
 * multiples of the greatest common divisor of its values.
 */
final class Scale {

    /** The bytes of a number in a hash table, but for its digits. */
    private static final int BYTES_PER_VALUE = 96;

    private final Int2ObjectOpenHashMap<BigInteger> amounts = new Int2ObjectOpenHashMap<>();
    private final ToIntFunction<BigInteger> codes;

    private Scale(ToIntFunction<BigInteger> codes) {
        this.codes = codes;
    }

    /** Returns the scale on which every value is 1. */
    static Scale counting(int domain, Numbers numbers) {
        Scale scale = new Scale(count -> numbers.code(domain, BigDecimal.valueOf(count.longValue())));
        scale.amounts.defaultReturnValue(BigInteger.ONE);
        return scale;
    }

    /** Returns the scale for adding the first {@code size} codes, none of which is NULL's. */
    static Scale adding(int[] codes, int size, int domain, int sumDomain, Numbers numbers, Budget budget) {
        Int2ObjectOpenHashMap<BigDecimal> values = new Int2ObjectOpenHashMap<>();
        int decimals = 0;
        for (int i = 0; i < size; i++) {
            if (!values.containsKey(codes[i])) {
                BigDecimal value = numbers.exact(domain, codes[i]);
                budget.reserve(2L * BYTES_PER_VALUE + value.precision());
                values.put(codes[i], value);
                decimals = Math.max(decimals, value.scale());
            }
            budget.tick(i);
        }
        BigInteger divisor = BigInteger.ZERO;
        for (BigDecimal value : values.values()) {
            divisor = divisor.equals(BigInteger.ONE)
                    ? divisor
                    : divisor.gcd(value.setScale(decimals).unscaledValue());
        }
        BigDecimal unit = new BigDecimal(divisor.max(BigInteger.ONE), decimals);
        Scale scale = new Scale(sum -> numbers.code(sumDomain, unit.multiply(new BigDecimal(sum))));
        for (Int2ObjectMap.Entry<BigDecimal> entry : values.int2ObjectEntrySet()) {
            BigInteger digits = entry.getValue().setScale(decimals).unscaledValue();
            scale.amounts.put(entry.getIntKey(), digits.divide(unit.unscaledValue()));
            budget.check();
        }
        return scale;
    }

    BigInteger amount(int code) {
        return amounts.get(code);
    }

    int code(BigInteger result) {
        return codes.applyAsInt(result);
    }
}
