package org.h2prob.internal.cli;

import java.util.ArrayList;
import java.util.List;

/**
 * SQL text cut into statements, at the semicolons outside H2's quotes and comments.
 *
 * @param statements those that a semicolon ends, and then the last one even if none does
 * @param complete whether nothing but blanks and closed comments follows the last semicolon
 */
record Script(List<Entry> statements, boolean complete) {
    /** A statement, without the comments before it, and the line on which it starts. */
    record Entry(String sql, int line) {}

    static Script parse(String text) {
        List<Entry> statements = new ArrayList<>();
        int start = -1;
        int startLine = 0;
        int line = 1;
        int at = 0;
        while (at < text.length()) {
            int end = tokenEnd(text, at);
            boolean unclosed = end < 0;
            if (text.charAt(at) == ';') {
                if (start >= 0) {
                    statements.add(new Entry(text.substring(start, at).strip(), startLine));
                }
                start = -1;
            } else if (start < 0 && (unclosed || !isBlankOrComment(text, at))) {
                start = at;
                startLine = line;
            }
            for (int stop = unclosed ? text.length() : end; at < stop; at++) {
                if (text.charAt(at) == '\n' || (text.charAt(at) == '\r' && !text.startsWith("\n", at + 1))) {
                    line++;
                }
            }
        }
        if (start >= 0) {
            statements.add(new Entry(text.substring(start).strip(), startLine));
        }
        return new Script(statements, start < 0);
    }

    private static boolean isBlankOrComment(String text, int at) {
        char c = text.charAt(at);
        return c <= ' ' || Character.isSpaceChar(c) || isLineComment(text, at) || text.startsWith("/*", at);
    }

    private static boolean isLineComment(String text, int at) {
        return text.startsWith("--", at) || text.startsWith("//", at);
    }

    /** Returns the end of the token that starts here, or -1 if it is never closed. A doubled quote is two tokens. */
    private static int tokenEnd(String text, int at) {
        char first = text.charAt(at);
        int end = at + 1;
        if (first == '\'' || first == '"' || first == '`') {
            return after(text, String.valueOf(first), end);
        } else if (text.startsWith("$$", at)) {
            return after(text, "$$", at + 2);
        } else if (text.startsWith("/*", at)) {
            return commentEnd(text, at);
        } else if (isLineComment(text, at)) {
            while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
                end++;
            }
        } else if (Character.isLetter(first) || first == '_') {
            // A name may hold $$, which opens no string there.
            while (end < text.length() && Character.isJavaIdentifierPart(text.charAt(end))) {
                end++;
            }
        }
        return end;
    }

    private static int after(String text, String closer, int from) {
        int found = text.indexOf(closer, from);
        return found < 0 ? -1 : found + closer.length();
    }

    /** Block comments nest. */
    private static int commentEnd(String text, int start) {
        int depth = 0;
        int at = start;
        while (at < text.length()) {
            int change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
            depth += change;
            at += change == 0 ? 1 : 2;
            if (depth == 0) {
                return at;
            }
        }
        return -1;
    }
}
