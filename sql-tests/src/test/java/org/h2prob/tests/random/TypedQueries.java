package org.h2prob.tests.random;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2prob.tests.random.TypedValues.Family;

/**
 * Makes queries whose interest is in their expressions and types. The tables are r and s, which are uncertain, and c.
 * Each has an integer k, and columns a and b of one family of types.
 */
final class TypedQueries {
    private static final Pattern OPERAND = Pattern.compile("#|<([A-Z]+)>");

    private final Dice dice;
    private final Family family;
    private final List<Family> parameters = new ArrayList<>();

    /** A query with its conditions in «quotes», and the family of each of its parameters. */
    record Typed(String marked, List<Family> parameters) {
        String text() {
            return marked.replace('«', '(').replace('»', ')');
        }

        /**
         * Returns the query with conditions that H2 cannot take to an index or into a view. There it converts a value to
         * the type of the column, so that its own result for CHAR against VARCHAR depends on its plan.
         */
        String withoutIndexes() {
            return marked.replace("«", "COALESCE((").replace("»", "), UNKNOWN)");
        }
    }

    TypedQueries(Dice dice, Family family) {
        this.dice = dice;
        this.family = family;
    }

    Typed next() {
        parameters.clear();
        StringBuilder text = new StringBuilder();
        // In a shape, [x y] is a value on those tables, {x y} a condition, and ~[x] a value as text.
        Matcher slot = Pattern.compile("(~?)([\\[{])([a-z ]+)[\\]}]").matcher(shape());
        while (slot.find()) {
            List<String> tables = List.of(slot.group(3).split(" "));
            String filled = slot.group(2).equals("{") ? "«" + condition(tables) + "»" : value(family, tables, 2);
            slot.appendReplacement(text, Matcher.quoteReplacement(slot.group(1).isEmpty() ? filled : asText(filled)));
        }
        return new Typed(slot.appendTail(text).toString(), List.copyOf(parameters));
    }

    /** Text shows a value's scale, padding and type, where equality would hide them. */
    private static String asText(String value) {
        return "CAST(" + value + " AS VARCHAR)";
    }

    /** No shape shows which of two equal values a set operation kept, since SQL leaves that open. */
    private String shape() {
        String set = dice.pick("UNION", "INTERSECT", "EXCEPT");
        return dice.pick(
                "SELECT k, ~[r] FROM r WHERE {r}",
                "SELECT r.k, s.k, ~[r s] FROM r, s WHERE {r s}",
                "SELECT r.k, s.k FROM r JOIN s ON r.a = s.b JOIN c ON {s c}",
                "SELECT r.k, ~[s] FROM r LEFT JOIN s ON {r s}",
                "SELECT x.k, ~[x] FROM (SELECT k, [r] a, [r] b FROM r) x WHERE {x}",
                "SELECT x.k, ~[x] FROM (SELECT k, [r] a, b FROM r UNION ALL SELECT k + 5, [s], a FROM s) x",
                "SELECT x.k, c.k FROM (SELECT k, a, b FROM r UNION ALL SELECT k + 5, [s], b FROM s) x, c WHERE {x c}",
                "SELECT x.k FROM (SELECT k, [r] FROM r " + set + " SELECT k, [s] FROM s) x(k, a)",
                "SELECT 1 FROM (SELECT [r] FROM r " + set + " SELECT [s] FROM s) x(a)",
                "SELECT k FROM r WHERE [r] " + dice.pick("IN", "NOT IN", "< ALL", "IS DISTINCT FROM ALL", ">= ANY")
                        + " (SELECT [" + dice.pick("s] FROM s)", "c] FROM c)"),
                "SELECT k FROM r WHERE " + dice.pick("", "NOT ") + "EXISTS (SELECT 1 FROM s WHERE {r s})",
                "SELECT k, CASE WHEN EXISTS (SELECT 1 FROM c WHERE {r c}) THEN (SELECT COUNT(*) FROM c r WHERE {r}) END FROM r",
                "SELECT k FROM r WHERE CASE WHEN k <> 1 THEN 2 / (k - 1) IN (SELECT k FROM s WHERE {s}) ELSE {r} END",
                "SELECT k, CASE k WHEN 2 THEN FALSE ELSE EXISTS (SELECT 1 FROM s WHERE s.k >= 1 / (r.k - 2) AND {r s}) END FROM r",
                "SELECT k, CAST(k / 3e0 AS VARCHAR), CAST(k * 0.1e0 AS VARCHAR) FROM r WHERE {r}",
                "SELECT x.k, ~[x] FROM v x WHERE {x}",
                "SELECT x.k, y.k FROM v x, v y WHERE {x y}",
                "WITH RECURSIVE w(k, a, b) AS (SELECT 0, [c], a FROM c UNION ALL SELECT r.k, [w r], r.b FROM w JOIN r"
                        + " ON r.k = w.k + 1) SELECT k, ~[w] FROM w",
                "WITH RECURSIVE w(k, a, b) AS (SELECT 0, [c], a FROM c UNION ALL SELECT c.k, [w c], c.b FROM w JOIN c"
                        + " ON c.k = w.k + 1) SELECT w.k, ~[w r] FROM w JOIN r ON r.k = w.k + 1");
    }

    private String condition(List<String> tables) {
        String left = value(family, tables.subList(0, 1), 1);
        List<String> last = tables.subList(tables.size() - 1, tables.size());
        return switch (dice.between(0, 9)) {
            case 0 -> left + " IS " + dice.pick("", "NOT ") + "NULL";
            case 1 -> left + " BETWEEN " + value(family, last, 1) + " AND " + value(family, tables, 1);
            case 2 ->
                left + dice.pick(" IN (", " NOT IN (") + value(family, last, 1) + ", " + value(family, last, 0) + ")";
            case 3 -> asText(left) + " LIKE " + value(Family.TEXT, last, 0);
            case 4 -> left + (family == Family.TEXT ? " LIKE " : " = ") + leaf(family, List.of());
            default ->
                left + dice.pick(" = ", " = ", " <> ", " < ", " >= ", " IS DISTINCT FROM ") + value(family, last, 1);
        };
    }

    private String value(Family wanted, List<String> tables, int depth) {
        if (depth == 0 || dice.chance(45)) {
            return leaf(wanted, tables);
        }
        return OPERAND.matcher(dice.pick(TypedValues.operations(wanted)))
                .replaceAll(operand -> Matcher.quoteReplacement(value(
                        operand.group(1) == null ? wanted : Family.valueOf(operand.group(1)), tables, depth - 1)));
    }

    private String leaf(Family wanted, List<String> tables) {
        if (!tables.isEmpty() && (wanted == family || wanted == Family.NUMBER) && dice.chance(75)) {
            return dice.pick(tables) + '.' + (wanted == family ? dice.pick("a", "b") : "k");
        }
        if (!TypedValues.parameters(wanted).isEmpty() && dice.chance(40)) {
            parameters.add(wanted);
            return "?" + parameters.size();
        }
        return dice.pick(TypedValues.constants(wanted));
    }
}
