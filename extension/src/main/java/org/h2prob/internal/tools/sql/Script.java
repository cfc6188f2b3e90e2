package org.h2prob.internal.tools.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * SQL text cut into statements, at the semicolons outside H2's quotes and comments.
 *
 * @param statements those that a semicolon ends, and then the last one even if none does
 * @param complete whether nothing but blanks and closed comments follows the last semicolon
 */
public record Script(List<Entry> statements, boolean complete) {
    private static final Pattern CALL = Pattern.compile(
            "(?i)PROB(_(ANSWERS|WORLDS|TOP|EX|SAMPLE|SIMULATE|STDDEV|COUNT|WITNESSES|FACTS|SHAPLEY|LOG|GIVEN|APPROX|BOUNDS)\\w*)?\\s*\\(");

    /** A statement, without the comments before it, and the line on which it starts. */
    public record Entry(String sql, int line) {}

    public static Script parse(String text) {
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

    /** Returns the one statement of an argument, without any semicolon. */
    public static String onlyQuery(String argument, CommandLine command) {
        List<Entry> statements = parse(argument).statements();
        if (statements.size() != 1) {
            throw new ParameterException(command, "Give one query; 'h2prob run' takes scripts");
        } else if (argument.matches("(?i)(?!(select|with|table|values)\\s).*\\.(csv|tsv|txt|gz|sql|jsonl?|parquet)")) {
            throw new ParameterException(command, "Give the query, in quotes, before the files");
        }
        return statements.get(0).sql();
    }

    /** Returns the query for a value of {@code --given}, which may be a bare EXISTS or NOT EXISTS. */
    public static String evidence(String argument) {
        return skeleton(argument).matches("(?s)(NOT|EXISTS) .*") ? "SELECT 1 WHERE " + argument : argument;
    }

    /** Returns whether the SQL calls a function of ours, outside its strings and comments. */
    public static boolean callsExtension(String sql) {
        Matcher call = CALL.matcher(sql);
        for (int at = 0; at >= 0 && at < sql.length(); at = tokenEnd(sql, at)) {
            if (call.region(at, sql.length()).lookingAt()) {
                return true;
            }
        }
        return false;
    }

    /** Returns the tokens of a statement, with its blanks and comments. An unclosed quote takes all that is left. */
    public static List<String> tokens(String sql) {
        List<String> tokens = new ArrayList<>();
        for (int at = 0; at < sql.length(); ) {
            int end = tokenEnd(sql, at);
            tokens.add(sql.substring(at, end < 0 ? sql.length() : end));
            at = end < 0 ? sql.length() : end;
        }
        return tokens;
    }

    /** Returns whether a token means nothing. */
    public static boolean isBlank(String token) {
        return isBlankOrComment(token, 0);
    }

    /** Returns the SQL in capitals, with one space between its tokens, no comments, and each quoted text as one quote. */
    public static String skeleton(String sql) {
        return tokens(sql).stream()
                .filter(token -> !isBlank(token))
                .map(token -> token.startsWith("'") || token.startsWith("$$") ? "'" : token.toUpperCase(Locale.ROOT))
                .collect(Collectors.joining(" "));
    }

    /** Returns the SQL with another text for each token that is this word, in any letter case. */
    static String replaceWord(String sql, String word, String replacement) {
        return tokens(sql).stream()
                .map(token -> token.equalsIgnoreCase(word) ? replacement : token)
                .collect(Collectors.joining());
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

    /** Cuts tokens at the commas outside all brackets. */
    public static List<List<String>> split(List<String> tokens) {
        List<List<String>> items = new ArrayList<>();
        for (int start = 0, end; start <= tokens.size(); start = end + 1) {
            end = find(tokens, start, Set.of(","));
            items.add(tokens.subList(start, end));
        }
        return items;
    }

    /** Returns the place of the first of these words outside all brackets, or the end. */
    public static int find(List<String> tokens, int from, Set<String> words) {
        int depth = 0;
        for (int at = from; at < tokens.size(); at++) {
            String token = tokens.get(at).toUpperCase(Locale.ROOT);
            depth += token.equals("(") || token.equals("[") ? 1 : token.equals(")") || token.equals("]") ? -1 : 0;
            if (depth == 0 && words.contains(token)) {
                return at;
            }
        }
        return tokens.size();
    }
}
