package org.h2prob.internal.tools.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The short cuts for common spellings read what the general readers do. */
class SpellingTest {
    @Property(seed = "1", tries = 2000)
    void plainNumbers(@ForAll long seed) {
        Random random = new Random(seed);
        String text = BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(25))
                .toPlainString();
        assertThat(DecimalMark.POINT.parse(text))
                .isEqualTo(DecimalMark.POINT.parse(text + "e0"))
                .isEqualTo(new BigDecimal(text));
        assertThat(DecimalMark.COMMA.parse(text.replace('.', ','))).isEqualTo(new BigDecimal(text));
        assertThat(DecimalMark.looksNumeric(text)).isTrue();
    }

    @Property(seed = "2", tries = 2000)
    void probabilities(@ForAll long seed) {
        String text = "0." + Long.toUnsignedString(new Random(seed).nextLong()) + (seed & 1023);
        assertThat(Probabilities.parse(text, false)).isEqualTo(Double.parseDouble(text));
    }

    @Property(seed = "3", tries = 2000)
    void dates(@ForAll long seed) {
        Random random = new Random(seed);
        String date = "%04d-%02d-%02d".formatted(random.nextInt(3000), random.nextInt(14), random.nextInt(33));
        String text = date
                + (random.nextBoolean()
                        ? ""
                        : " %02d:%02d:%02d".formatted(random.nextInt(24), random.nextInt(61), random.nextInt(61)));
        assertThat(TimeSpelling.YEAR_FIRST.parse(text))
                .isEqualTo(TimeSpelling.YEAR_FIRST.parse(text.replace('-', '/')));
    }
}
