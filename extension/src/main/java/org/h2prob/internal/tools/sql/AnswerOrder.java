package org.h2prob.internal.tools.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A query whose last ORDER BY names {@code prob}, cut in two. No world has such a column, so that clause and any limit
 * after it are about the answers.
 *
 * <pre>
 * SELECT s.bird FROM sighting s ORDER BY prob DESC, s.bird LIMIT 3
 * query: SELECT s.bird FROM sighting s     keys: prob DESC, 1     limit: LIMIT 3
 * </pre>
 *
 * @param keys the sort keys, of which those that repeat a selected expression have become its position
 * @param limit whatever follows the keys
 */
public record AnswerOrder(String query, List<String> keys, String limit) {
    private static final Set<String> LIMITS = Set.of("LIMIT", "OFFSET", "FETCH");
    private static final Set<String> DIRECTIONS = Set.of("ASC", "DESC", "NULLS");

    /**
     * Returns the parts, or null if the query has no such clause.
     *
     * @param probability what to sort by where the clause says {@code prob}
     */
    public static @Nullable AnswerOrder of(String sql, String probability) {
        List<String> tokens = Script.tokens(sql).stream()
                .map(token -> Script.isBlank(token) ? " " : token)
                .toList();
        int order = Script.find(tokens, 0, Set.of("ORDER"));
        int by = Script.find(tokens, order, Set.of("BY"));
        int limit = Script.find(tokens, by, LIMITS);
        List<String> clause = new ArrayList<>(tokens.subList(Math.min(by + 1, limit), limit));
        int[] uses = IntStream.range(0, clause.size())
                .filter(at -> isProbability(clause, at))
                .toArray();
        if (uses.length == 0) {
            return null;
        }
        Arrays.stream(uses).forEach(at -> clause.set(at, probability));
        int select = Script.find(tokens, 0, Set.of("SELECT"));
        List<String> selected = select < order
                ? Script.split(tokens.subList(select + 1, Math.min(order, Script.find(tokens, select, Set.of("FROM")))))
                        .stream()
                        .map(AnswerOrder::expression)
                        .toList()
                : List.of();
        return new AnswerOrder(
                String.join("", tokens.subList(0, order)),
                Script.split(clause).stream()
                        .map(key -> byPosition(key, selected))
                        .toList(),
                String.join("", tokens.subList(limit, tokens.size())));
    }

    private static boolean isProbability(List<String> tokens, int at) {
        return (tokens.get(at).equalsIgnoreCase("prob") || tokens.get(at).equalsIgnoreCase("\"prob\""))
                && (at == 0 || !tokens.get(at - 1).equals("."));
    }

    private static String byPosition(List<String> key, List<String> selected) {
        int direction = Script.find(key, 0, DIRECTIONS);
        int position = selected.indexOf(expression(key.subList(0, direction)));
        // A * stands for any number of columns, and a number is a position already.
        boolean known = position >= 0
                && selected.subList(0, position).stream().noneMatch(item -> item.endsWith("*"))
                && !selected.get(position).matches("\\d+");
        return known
                ? (position + 1) + " " + String.join("", key.subList(direction, key.size()))
                : String.join("", key);
    }

    /** Returns a spelling by which to compare an expression, without DISTINCT before it or a name after it. */
    private static String expression(List<String> item) {
        return item.subList(0, Script.find(item, 0, Set.of("AS"))).stream()
                .filter(token -> !token.equals(" ") && !token.equalsIgnoreCase("DISTINCT"))
                .map(token -> Character.isLetter(token.charAt(0)) ? token.toUpperCase(Locale.ROOT) : token)
                .collect(Collectors.joining());
    }
}
