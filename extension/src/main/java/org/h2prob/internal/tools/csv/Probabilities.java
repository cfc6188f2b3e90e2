package org.h2prob.internal.tools.csv;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** The cells of a probability column. None reaches a thousand, so a comma is as good as a point. */
final class Probabilities {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,20}([.,]\\d{0,400})?|[.,]\\d{1,400})([eE][-+]?\\d{1,4})?\\h?%?");

    private Probabilities() {}

    static boolean isValid(String cell, String heading) {
        try {
            parse(cell, Names.isPercent(heading));
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /**
     * Reads a fraction or a percentage.
     *
     * @param percent whether a bare number is a percentage
     * @throws IllegalArgumentException with what is wrong with the cell, as a predicate of it
     */
    static double parse(String cell, boolean percent) {
        String text = DecimalMark.inAscii(cell);
        if (!NUMBER.matcher(text).matches()) {
            throw new IllegalArgumentException("is not a probability; write one such as 0.85 or 85%");
        }
        boolean sign = text.endsWith("%");
        BigDecimal value = new BigDecimal(Records.clean(text.replace("%", "")).replace(',', '.'))
                .scaleByPowerOfTen(sign || percent ? -2 : 0);
        if (value.signum() < 0 || value.compareTo(BigDecimal.ONE) > 0) {
            throw new IllegalArgumentException(
                    sign || percent
                            ? "is not between 0% and 100%"
                            : "is not between 0 and 1; percentages need a % sign, in each cell or in the heading");
        }
        double probability = value.doubleValue();
        if (probability == 0 && value.signum() > 0) {
            throw new IllegalArgumentException("is too small for a double, and would be stored as 0");
        }
        return probability;
    }
}
