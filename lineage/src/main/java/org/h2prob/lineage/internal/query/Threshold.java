package org.h2prob.lineage.internal.query;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A comparison of a computed value with a limit, as in {@code COUNT(*) >= 3}. It never holds of NULL.
 *
 * @param isLower whether it holds from some value upwards; otherwise it holds from some value downwards
 * @param test has keys of the group as its arguments, and {@link Goal#NONE} in the place of the value
 */
public record Threshold(boolean isLower, Goal.Call test) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Threshold same
                && test.function() == same.test.function()
                && Arrays.equals(test.arguments(), same.test.arguments());
    }

    @Override
    public int hashCode() {
        return test.function();
    }
}
