package org.h2prob.compiler.internal.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ExtendedTest {
    @Property(tries = 300, seed = "1")
    void agreesWithDoublesInTheirRange(@ForAll long seed) {
        Random random = new Random(seed);
        double a = Math.exp(random.nextGaussian() * 40);
        double b = Math.exp(random.nextGaussian() * 40);
        assertThat(Extended.of(a).plus(Extended.of(b))).isEqualTo(Extended.of(a + b));
        assertThat(Extended.of(a).times(Extended.of(b)).doubleValue()).isEqualTo(a * b);
        assertThat(Extended.of(a).dividedBy(Extended.of(b)).doubleValue()).isEqualTo(a / b);
        assertThat(Extended.of(a).compareTo(Extended.of(b))).isEqualTo(Double.compare(a, b));
    }

    @Example
    void goesOnWhereDoublesEnd() {
        Extended tiny = Extended.of(1e-200).times(Extended.of(1e-200));
        assertThat(tiny.doubleValue()).isZero();
        assertThat(tiny).isGreaterThan(Extended.ZERO);
        assertThat(tiny.log()).isCloseTo(-400 * Math.log(10), within(1e-12));
        assertThat(tiny.toBigDecimal().scaleByPowerOfTen(400).doubleValue()).isCloseTo(1, within(1e-15));
        assertThat(Extended.of(Double.MIN_VALUE)).isEqualTo(new Extended(1, -1074));
        assertThat(Extended.ZERO.log()).isEqualTo(Double.NEGATIVE_INFINITY);
    }
}
