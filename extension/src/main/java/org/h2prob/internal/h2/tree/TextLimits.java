package org.h2prob.internal.h2.tree;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Set;
import org.h2prob.rules.internal.QueryLimit;

/**
 * Refuses a text that is too long, too deep or joins too many tables before H2 sees it. H2's parser recurses, its
 * planner takes minutes on a thousand tables, and neither can be cancelled.
 */
final class TextLimits {
    private static final String[][] QUOTES = {{"'", "'"}, {"\"", "\""}, {"`", "`"}, {"$$", "$$"}};
    private static final String[][] COMMENTS = {{"--", "\n"}, {"//", "\n"}, {"/*", "*/"}};
    private static final Set<String> AFTER_FROM =
            Set.of("SELECT", "VALUES", "WHERE", "GROUP", "HAVING", "WINDOW", "QUALIFY", "ORDER");

    private static final Set<String> STARTS_QUERY = Set.of("SELECT", "VALUES", "TABLE", "WITH");

    /** What is known inside one pair of parentheses. */
    private static final class Level {
        boolean standsForTable;
        boolean isCast;
        boolean inFrom;
        boolean inSelectList;
        int tables;
        int derivedTables;
    }

    private final Deque<Level> around = new ArrayDeque<>();
    private Level level = new Level();
    private String previous = "";
    private int commonTables;
    private boolean selectsCast;

    private TextLimits() {}

    /** Returns whether a select list or VALUES has a cast to PROBABILITY. */
    static boolean check(String sql) {
        QueryLimit.LENGTH.check(sql.length());
        TextLimits limits = new TextLimits();
        for (int at = 0; at < sql.length(); ) {
            int end = Character.isWhitespace(sql.charAt(at)) ? at + 1 : skip(sql, at, COMMENTS);
            if (end == at) {
                end = endOfToken(sql, at);
                limits.accept(sql.substring(at, end).toUpperCase(Locale.ROOT));
            }
            at = end;
        }
        return limits.selectsCast;
    }

    private void accept(String token) {
        if (token.equals("(") || token.equals("[")) {
            open();
        } else if ((token.equals(")") || token.equals("]")) && !around.isEmpty()) {
            level = around.pop();
        } else if (token.equals("FROM") && !previous.equals("DISTINCT")) {
            level.inFrom = true;
            level.inSelectList = false;
            level.tables = 1;
        } else if (token.equals("JOIN") || (token.equals(",") && level.inFrom)) {
            QueryLimit.TABLES.check(++level.tables);
        } else if (AFTER_FROM.contains(token)) {
            level.inFrom = false;
            level.inSelectList = token.equals("SELECT") || token.equals("VALUES");
        }
        if (level.standsForTable && STARTS_QUERY.contains(token)) {
            level.standsForTable = false;
            QueryLimit.DERIVED_TABLES.check(++level.derivedTables);
        }
        selectsCast |= token.equals("PROBABILITY")
                && level.inSelectList
                && (previous.equals(":") || (level.isCast && previous.equals("AS")));
        previous = token;
    }

    private void open() {
        if (previous.equals("AS")) {
            QueryLimit.COMMON_TABLES.check(++commonTables);
        }
        Level inner = new Level();
        inner.standsForTable = previous.equals("JOIN")
                || (level.inFrom && (previous.equals("FROM") || previous.equals(",")))
                || (level.standsForTable && previous.equals("("));
        inner.isCast = previous.equals("CAST");
        inner.inSelectList = level.inSelectList;
        inner.derivedTables = level.derivedTables;
        around.push(level);
        level = inner;
        QueryLimit.PARENTHESES.check(around.size());
    }

    private static int endOfToken(String sql, int start) {
        int end = skip(sql, start, QUOTES);
        if (end == start) {
            while (end < sql.length() && Character.isJavaIdentifierPart(sql.charAt(end))) {
                end++;
            }
        }
        return Math.max(end, start + 1);
    }

    /** Returns the end of the delimited text that starts here, or the start if none does. */
    private static int skip(String sql, int start, String[][] delimiters) {
        for (String[] pair : delimiters) {
            if (sql.startsWith(pair[0], start)) {
                int end = sql.indexOf(pair[1], start + pair[0].length());
                return end < 0 ? sql.length() : end + pair[1].length();
            }
        }
        return start;
    }
}
