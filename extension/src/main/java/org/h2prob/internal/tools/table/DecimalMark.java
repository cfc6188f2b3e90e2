package org.h2prob.internal.tools.table;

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

    /** A long holds any number of so many digits. */
    static final int LONG_DIGITS = 18;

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
    public @Nullable BigDecimal parse(String cell) {
        BigDecimal common = parsePlain(cell);
        if (common != null) {
            return common;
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

    /** Returns whether the cell has this mark. */
    public boolean isIn(String cell) {
        return cell.indexOf(mark) >= 0;
    }

    /** Returns whether a reader would take the cell for a number of some kind. */
    public static boolean looksNumeric(String cell) {
        int start = cell.startsWith("-") ? 1 : 0;
        int end = digitsEnd(cell, start);
        if (end > start && end < cell.length() && (cell.charAt(end) == '.' || cell.charAt(end) == ',')) {
            end = digitsEnd(cell, end + 1);
        }
        if (end == cell.length()) {
            return end > start;
        }
        // Most text and all dates show themselves here, which spares them the patterns.
        char next = cell.charAt(end);
        boolean letter = next < 0x80 && Character.isLetter(next) && (end == 0 || (next != 'e' && next != 'E'));
        boolean dash = next == '-' && end + 1 < cell.length() && end > 0;
        return !letter && !dash && NUMERIC.matcher(signFirst(inAscii(cell))).matches();
    }

    /** Returns the index of the first character from this one on that is no ASCII digit. */
    static int digitsEnd(String cell, int from) {
        int end = from;
        while (end < cell.length() && cell.charAt(end) >= '0' && cell.charAt(end) <= '9') {
            end++;
        }
        return end;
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

    /** Reads the spelling of nearly all numbers, such as -12 or 0.25, without a pattern. Returns null for any other. */
    private @Nullable BigDecimal parsePlain(String cell) {
        int start = cell.startsWith("-") ? 1 : 0;
        int whole = digitsEnd(cell, start);
        boolean marked = whole + 1 < cell.length() && cell.charAt(whole) == mark;
        int end = marked ? digitsEnd(cell, whole + 1) : whole;
        if (whole == start
                || end < cell.length()
                || end > MAX_LENGTH
                || (cell.charAt(start) == '0' && whole > start + 1)) {
            return null;
        } else if (end - start > LONG_DIGITS) {
            return new BigDecimal(cell.replace(mark, '.'));
        }
        long digits = 0;
        for (int i = start; i < end; i++) {
            digits = i == whole ? digits : 10 * digits + cell.charAt(i) - '0';
        }
        return BigDecimal.valueOf(start == 0 ? digits : -digits, marked ? end - whole - 1 : 0);
    }
}
