package org.h2prob.internal.tools.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** The cells of a probability column. None reaches a thousand, so a comma is as good as a point. */
public final class Probabilities {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,20}([.,]\\d{0,400})?|[.,]\\d{1,400})([eE][-+]?\\d{1,4})?\\h?%?");

    /** A sum in single precision overshoots 1 by less than this, and a score on another scale by more. */
    private static final double ROUNDING_ABOVE = 1e-6;

    /** What 1 - x leaves in double precision. A wider margin would let logarithms of probabilities pass. */
    private static final double ROUNDING_BELOW = 1e-12;

    /** A fraction of fewer characters than this cannot be too small for a double. */
    private static final int SHORT_FRACTION = 100;

    private Probabilities() {}

    /** Returns whether the cell is a probability, under this heading. */
    public static boolean isValid(String cell, String heading) {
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
    public static double parse(String cell, boolean percent) {
        if (!percent && isPlainFraction(cell)) {
            // Jackson's parser gives the same double as Java's, several times as fast.
            return NumberInput.parseDouble(cell.replace(',', '.'), true);
        }
        String text = DecimalMark.inAscii(cell);
        if (!NUMBER.matcher(text).matches()) {
            throw new IllegalArgumentException("is not a probability; write one such as 0.85 or 85%");
        }
        boolean sign = text.endsWith("%");
        BigDecimal value = new BigDecimal(CellText.clean(text.replace("%", "")).replace(',', '.'))
                .scaleByPowerOfTen(sign || percent ? -2 : 0);
        double probability = value.doubleValue();
        if (!isNearlyValid(probability)) {
            throw new IllegalArgumentException(
                    sign || percent
                            ? "is not between 0% and 100%"
                            : "is not between 0 and 1; percentages need a % sign, in each cell or in the heading");
        } else if (probability == 0 && value.signum() > 0) {
            throw new IllegalArgumentException("is too small for a double, and would be stored as 0");
        }
        return check(probability);
    }

    /** Throws where {@link #parse} would, and spares itself the value where it can. */
    public static void checkSpelling(String cell, boolean percent) {
        if (!isPlainFraction(cell)) {
            parse(cell, percent);
        }
    }

    /** Returns whether the cell is such as 0.85 or 0,85. */
    private static boolean isPlainFraction(String cell) {
        return cell.length() < SHORT_FRACTION
                && (cell.startsWith("0.") || cell.startsWith("0,"))
                && cell.length() > 2
                && DecimalMark.digitsEnd(cell, 2) == cell.length();
    }

    /** Returns whether the number is from 0 to 1, but for the rounding of the program that made it. */
    static boolean isNearlyValid(double value) {
        return value >= -ROUNDING_BELOW && value <= 1 + ROUNDING_ABOVE;
    }

    /** As {@link #parse}, for a number. */
    static double check(double value) {
        if (!isNearlyValid(value)) {
            throw new IllegalArgumentException("is not between 0 and 1");
        }
        return Math.max(0, Math.min(1, value));
    }

    /** Returns the option that would read a cell that is no probability, as the end of the message about it. */
    public static String remedy(String cell, String column) {
        String name = Names.inSql(column);
        if (cell.isEmpty() || CellText.meansNull(cell)) {
            return ". To take such rows as certain, give --probability 'COALESCE(" + name + ", 1)'";
        }
        BigDecimal score = DecimalMark.POINT.parse(cell);
        if (score == null || cell.endsWith("%") || score.compareTo(BigDecimal.ONE) <= 0) {
            return "";
        }
        int scale = score.doubleValue() > 100 ? 1000 : 100;
        return ". For scores out of " + scale + ", give --probability '" + name + " / " + scale + "'";
    }
}
