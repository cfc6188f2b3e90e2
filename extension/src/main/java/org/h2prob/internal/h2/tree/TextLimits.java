package org.h2prob.internal.h2.tree;

import java.util.BitSet;
import java.util.regex.Pattern;
import org.h2prob.rules.internal.Limit;

/** Refuses a text that is too long or too deep before H2's parser, which recurses and cannot be cancelled, sees it. */
final class TextLimits {
    private static final String[][] QUOTES = {
        {"'", "'"}, {"\"", "\""}, {"`", "`"}, {"$$", "$$"}, {"--", "\n"}, {"//", "\n"}, {"/*", "*/"}
    };

    private static final Pattern QUERY = Pattern.compile("\\([(\\s]*+(SELECT|WITH)\\b", Pattern.CASE_INSENSITIVE);

    private TextLimits() {}

    static void check(String sql) {
        Limit.LENGTH.check(sql.length());
        BitSet derived = new BitSet();
        int depth = 0;
        for (int at = 0; at < sql.length(); at = next(sql, at)) {
            char c = sql.charAt(at);
            if (c == '(' || c == '[') {
                derived.set(Limit.PARENTHESES.check(++depth), c == '(' && opensDerivedTable(sql, at));
                Limit.DERIVED_TABLES.check(derived.cardinality());
            } else if ((c == ')' || c == ']') && depth > 0) {
                derived.clear(depth--);
            }
        }
    }

    private static boolean opensDerivedTable(String sql, int parenthesis) {
        int end = parenthesis;
        while (end > 0 && Character.isWhitespace(sql.charAt(end - 1))) {
            end--;
        }
        boolean inFrom = sql.regionMatches(true, end - 4, "FROM", 0, 4)
                || sql.regionMatches(true, end - 4, "JOIN", 0, 4)
                || sql.startsWith(",", end - 1);
        return inFrom && QUERY.matcher(sql).region(parenthesis, sql.length()).lookingAt();
    }

    /** Returns the position after the character, string, quoted name or comment that starts here. */
    private static int next(String sql, int at) {
        for (String[] quote : QUOTES) {
            if (sql.startsWith(quote[0], at)) {
                int end = sql.indexOf(quote[1], at + quote[0].length());
                return end < 0 ? sql.length() : end + quote[1].length();
            }
        }
        return at + 1;
    }
}
