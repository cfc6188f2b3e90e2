package org.h2prob.internal.tools.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class HistogramTest {
    /** Reads a label as a person would. */
    private static boolean holds(String label, BigDecimal value) {
        String[] words = label.split(" ");
        int first = words[0].matches("under|over") ? 0 : value.compareTo(new BigDecimal(words[0]));
        int last = label.endsWith("more") ? 0 : value.compareTo(new BigDecimal(words[words.length - 1]));
        return first >= 0 && (label.contains("under") ? last < 0 : label.contains("over") ? last > 0 : last <= 0);
    }

    @Property(seed = "1", tries = 300)
    void eachBarHasTheValuesThatItsLabelSays(@ForAll long seed) {
        Random random = new Random(seed);
        int scale = random.nextInt(6) - 2;
        int spread = 1 + random.nextInt(1 << random.nextInt(14));
        Map<BigDecimal, Double> values = new TreeMap<>();
        for (int count = 1 + random.nextInt(200); count > 0; count--) {
            double z = 2 * random.nextGaussian();
            values.put(BigDecimal.valueOf(Math.round(z * spread), scale), Math.exp(-z * z) / 200);
        }
        Histogram histogram = new Histogram();
        values.forEach((value, probability) -> histogram.add(value.toString(), probability));
        List<Histogram.Bin> bins = histogram.bins();
        assertThat(bins).hasSizeLessThanOrEqualTo(28);
        values.keySet()
                .forEach(value -> assertThat(bins)
                        .filteredOn(bin -> holds(bin.label(), value))
                        .hasSize(1));
        for (Histogram.Bin bin : bins) {
            double sum = values.keySet().stream()
                    .filter(value -> holds(bin.label(), value))
                    .mapToDouble(values::get)
                    .sum();
            assertThat(bin.probability()).as(bin.label()).isCloseTo(sum, within(1e-15));
        }
    }
}
