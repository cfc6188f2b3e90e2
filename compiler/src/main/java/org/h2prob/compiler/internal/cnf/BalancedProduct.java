package org.h2prob.compiler.internal.cnf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * Multiplies factors as they come, in a balanced tree: ((a·b)·(c·d))·e. One after another, the counts of n components
 * would take time n², since every step would copy a number of up to n digits.
 */
final class BalancedProduct<V> {
    private final V one;
    private final BinaryOperator<V> times;

    /** For each bit that is set in the count, highest first, the product of so many factors. */
    private final List<V> partials = new ArrayList<>();

    private int count;

    BalancedProduct(V one, BinaryOperator<V> times) {
        this.one = one;
        this.times = times;
    }

    void add(V factor) {
        V product = factor;
        for (int carries = Integer.numberOfTrailingZeros(++count); carries > 0; carries--) {
            product = times.apply(partials.remove(partials.size() - 1), product);
        }
        partials.add(product);
    }

    V value() {
        return partials.stream().reduce(one, times);
    }
}
