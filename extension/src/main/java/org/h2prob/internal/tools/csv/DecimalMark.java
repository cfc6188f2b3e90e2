package org.h2prob.internal.tools.csv;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two ways to write a number: 1,234.5 and 1.234,5. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final Pattern NUMERIC = Pattern.compile("[-+]?[.,]?\\d[\\d.,'’\\h]*+([eE][-+]?\\d+)?\\h?%?");

    /** Accountants' negatives. Without a point or a comma, (1) and 1- are more likely labels. */
    private static final Pattern NEGATIVE = Pattern.compile("\\((\\d++[.,][\\d.,]+)\\)|(\\d++[.,][\\d.,]+)-");

    private static final int MAX_LENGTH = 100;

    private final char mark;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Pattern number;

    DecimalMark(char mark, char grouping) {
        this.mark = mark;
        // Leading zeros, a plus before bare digits and groups between plain spaces mark codes and telephone numbers.
        String whole = "0|[1-9]\\d{0,2}(?:[" + grouping + "'’\u00A0\u202F\u2009]\\d{3})+|[1-9]\\d*";
        this.number = Pattern.compile("(?!\\+\\d+$)(?<sign>[-+]?)(?=[" + mark + "]?\\d)(?<whole>" + whole + ")?(?:["
                + mark + "](?<fraction>\\d+))?(?<exponent>[eE][-+]?\\d{1,3})?(?<percent>\\h?%)?");
    }

    /** Returns the value of a cell, or null if it is no number in this style or would lose something as one. */
    @Nullable
    BigDecimal parse(String cell) {
        if (isPlainInteger(cell)) {
            return BigDecimal.valueOf(Long.parseLong(cell));
        }
        Matcher parts = number.matcher(signFirst(inAscii(cell)));
        if (cell.length() > MAX_LENGTH || !parts.matches()) {
            return null;
        }
        StringBuilder plain = new StringBuilder(parts.group("sign")).append('0');
        Objects.toString(parts.group("whole"), "")
                .chars()
                .filter(Character::isDigit)
                .forEach(plain::appendCodePoint);
        if (parts.group("fraction") != null) {
            plain.append('.').append(parts.group("fraction"));
        }
        BigDecimal value = new BigDecimal(
                plain.append(Objects.toString(parts.group("exponent"), "")).toString());
        return parts.group("percent") == null ? value : value.scaleByPowerOfTen(-2);
    }

    boolean isIn(String cell) {
        return cell.indexOf(mark) >= 0;
    }

    /** Returns whether a reader would take the cell for a number of some kind. */
    static boolean looksNumeric(String cell) {
        return NUMERIC.matcher(signFirst(inAscii(cell))).matches();
    }

    /** Replaces the typographic minus and the full-width digits and signs of East Asian keyboards. */
    static String inAscii(String cell) {
        String ascii = cell.replace('−', '-');
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c >= '％' && c <= '９') {
                ascii = ascii.replace(c, (char) (c - '０' + '0'));
            }
        }
        return ascii;
    }

    private static String signFirst(String cell) {
        Matcher negative = NEGATIVE.matcher(cell);
        return negative.matches() ? negative.replaceFirst("-$1$2") : cell;
    }

    private static boolean isPlainInteger(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < (i == 0 ? '1' : '0') || cell.charAt(i) > '9') {
                return false;
            }
        }
        return !cell.isEmpty() && cell.length() <= 18;
    }
}
