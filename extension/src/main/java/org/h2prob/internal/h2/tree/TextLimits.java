package org.h2prob.internal.h2.tree;

import org.h2prob.rules.internal.Limit;

/** Refuses a text that is too long or too deep before H2's parser, which recurses and cannot be cancelled, sees it. */
final class TextLimits {
    private static final String[][] QUOTES = {
        {"'", "'"}, {"\"", "\""}, {"`", "`"}, {"$$", "$$"}, {"--", "\n"}, {"//", "\n"}, {"/*", "*/"}
    };

    private TextLimits() {}

    static void check(String sql) {
        Limit.LENGTH.check(sql.length());
        int depth = 0;
        for (int at = 0; at < sql.length(); at = next(sql, at)) {
            char c = sql.charAt(at);
            if (c == '(' || c == '[') {
                Limit.PARENTHESES.check(++depth);
            } else if (c == ')' || c == ']') {
                depth--;
            }
        }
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
