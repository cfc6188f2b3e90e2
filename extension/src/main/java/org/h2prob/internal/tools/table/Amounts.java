package org.h2prob.internal.tools.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers that are not digits alone: sums of money, and infinities. */
final class Amounts {
    private static final String SIGN = "(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN)";
    private static final String DIGITS = "[-+−]?[.,]?\\d(?:[\\d.,'’\\h]*\\d)?";

    /** A code such as EUR needs a blank beside it, since EUR1 is more likely a label. */
    private static final Pattern MONEY =
            Pattern.compile("(?<open>[-+−(]?)(?:(?<before>" + SIGN + ")(?:(?<=\\p{Sc})|\\h)\\h*(?<first>\\(?" + DIGITS
                    + ")|(?<second>" + DIGITS + ")(?:(?=\\p{Sc})|\\h)\\h*(?<after>" + SIGN + "))(?<close>[-)]?)");

    private static final Pattern INFINITY = Pattern.compile("(?i)[-+−]?(inf|infinity|∞)");
    private static final int LONGEST_INFINITY = 9;

    private Amounts() {}

    /** A sum of money in its two parts. */
    record Money(String currency, String number) {}

    /** Returns the parts of such as -$1,250.50 or 80,25 €, or null for any other cell. */
    static @Nullable Money money(String cell) {
        Matcher parts = MONEY.matcher(cell);
        if (!parts.matches()) {
            return null;
        }
        boolean signFirst = parts.group("before") != null;
        String number = parts.group("open") + parts.group(signFirst ? "first" : "second") + parts.group("close");
        // Beside a currency, brackets and a minus at the end are an accountant's even on a whole number.
        if (number.startsWith("(") && number.endsWith(")")) {
            number = "-" + number.substring(1, number.length() - 1);
        } else if (number.endsWith("-")) {
            number = "-" + number.substring(0, number.length() - 1);
        }
        return new Money(parts.group(signFirst ? "before" : "after"), number);
    }

    /** Returns the cell without any currency. */
    static String number(String cell) {
        Money money = money(cell);
        return money == null ? cell : money.number();
    }

    /** Returns the value of such as inf or -Infinity, or null for any other cell. */
    static @Nullable Double infinity(String cell) {
        if (cell.length() > LONGEST_INFINITY || !INFINITY.matcher(cell).matches()) {
            return null;
        }
        return cell.startsWith("-") || cell.startsWith("−") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
}
