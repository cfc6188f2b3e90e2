package org.h2prob.internal.tools.chart;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A distribution over numbers, cut into few enough bars to take in at a glance.
 *
 * <p>A sum over a thousand rows has a long tail of values that nobody will ever see. So the bars of equal, round width
 * cover the middle, and each tail is one more bar. Every bar has the exact sum of its values' probabilities.
 */
public final class Histogram {
    private static final int MAX_BARS = 25;

    /** A tail holds at most this share of the probability. */
    private static final double TAIL = 5e-4;

    private final NavigableMap<BigDecimal, Double> values = new TreeMap<>();
    private final Map<String, Double> others = new LinkedHashMap<>();

    /** A value or a range of values, and the probability of getting one of them. */
    public record Bin(String label, double probability) {}

    /** Adds an outcome by its text. One that is no finite number, such as NULL, gets a bar of its own. */
    public void add(String value, double probability) {
        if (Character.isDigit(value.charAt(value.length() - 1))) {
            values.merge(new BigDecimal(value), probability, Double::sum);
        } else {
            others.merge(value, probability, Double::sum);
        }
    }

    /** Returns whether some bars hold several values. */
    public boolean isMerged() {
        return values.size() > MAX_BARS;
    }

    /** Returns the bars in the order of their values. */
    public List<Bin> bins() {
        List<Bin> bins = new ArrayList<>();
        others.forEach((label, probability) -> bins.add(new Bin(label, probability)));
        if (!isMerged()) {
            addEach(values, bins);
            return bins;
        }
        BigDecimal low = pastTail(values);
        BigDecimal high = pastTail(values.descendingMap());
        NavigableMap<BigDecimal, Double> middle = values.subMap(low, true, high, true);
        if (middle.size() <= MAX_BARS) {
            addTail("under ", low, values.headMap(low, false), bins);
            addEach(middle, bins);
            addTail("over ", high, values.tailMap(high, false), bins);
        } else {
            addRanges(low, high, bins);
        }
        return bins;
    }

    private void addRanges(BigDecimal low, BigDecimal high, List<Bin> bins) {
        BigDecimal width = roundWidth(high.subtract(low));
        boolean whole = values.keySet().stream()
                .allMatch(value -> value.stripTrailingZeros().scale() <= 0);
        BigDecimal start = low.divide(width, 0, RoundingMode.FLOOR).multiply(width);
        addTail("under ", start, values.headMap(start, false), bins);
        for (; start.compareTo(high) <= 0; start = start.add(width)) {
            BigDecimal end = start.add(width);
            String label =
                    spell(start) + (whole ? " to " + spell(end.subtract(BigDecimal.ONE)) : " to under " + spell(end));
            bins.add(new Bin(label, sum(values.subMap(start, end))));
        }
        if (values.ceilingKey(start) != null) {
            bins.add(new Bin(spell(start) + " or more", sum(values.tailMap(start))));
        }
    }

    /** Returns the least of 1, 2 or 5 times a power of ten that cuts the span into no more than the bars allowed. */
    private static BigDecimal roundWidth(BigDecimal span) {
        for (BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen(span.precision() - span.scale() - 3);
                ;
                power = power.movePointRight(1)) {
            for (int factor : new int[] {1, 2, 5}) {
                if (power.multiply(BigDecimal.valueOf((long) factor * (MAX_BARS - 1)))
                                .compareTo(span)
                        >= 0) {
                    return power.multiply(BigDecimal.valueOf(factor));
                }
            }
        }
    }

    /** Returns the first value, in the map's order, that is beyond the tail at its start. */
    private static BigDecimal pastTail(NavigableMap<BigDecimal, Double> ordered) {
        double left = TAIL * sum(ordered);
        for (Map.Entry<BigDecimal, Double> value : ordered.entrySet()) {
            left -= value.getValue();
            if (left < 0) {
                return value.getKey();
            }
        }
        return ordered.firstKey();
    }

    private static void addEach(Map<BigDecimal, Double> part, List<Bin> bins) {
        part.forEach((value, probability) -> bins.add(new Bin(spell(value), probability)));
    }

    private static void addTail(String side, BigDecimal edge, Map<BigDecimal, Double> tail, List<Bin> bins) {
        if (!tail.isEmpty()) {
            bins.add(new Bin(side + spell(edge), sum(tail)));
        }
    }

    private static double sum(Map<BigDecimal, Double> part) {
        return part.values().stream().mapToDouble(Double::doubleValue).sum();
    }

    private static String spell(BigDecimal value) {
        BigDecimal plain = value.stripTrailingZeros();
        return Math.abs(plain.scale()) > 30 ? plain.toString() : plain.toPlainString();
    }
}
