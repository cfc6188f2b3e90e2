package org.h2prob.tests.random;

import static org.h2prob.tests.random.Fragment.Role.OPTIONAL;
import static org.h2prob.tests.random.Fragment.Role.QUERY;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.h2prob.tests.oracle.Query;

/** A linear recursion called reach, in one of the shapes that people write, with random tables and conditions. */
record RandomRecursion(List<String> columns, Fragment base, Fragment step) {
    static final String NAME = "reach";

    static RandomRecursion of(Dice dice, RandomTables tables) {
        // Values are cast to one type, since H2 takes the types of a recursive table from its base alone.
        String type =
                tables.isText() ? RandomTables.CASELESS_TEXT : dice.has(Feature.MIXED_NUMBERS) ? "DECIMAL(5, 2)" : "";
        UnaryOperator<String> typed = value -> type.isEmpty() ? value : "CAST(" + value + " AS " + type + ")";
        Supplier<String> constant = () -> RandomTables.literal(tables.value());
        String edges = dice.pick(
                "e",
                "e",
                "e",
                "s",
                "c",
                "(SELECT a, b FROM e UNION ALL SELECT b, a FROM e)",
                "(SELECT a, b FROM e UNION ALL SELECT a, b FROM s)",
                "(SELECT a, b FROM e UNION SELECT b, a FROM c)");
        boolean twoWay = dice.chance(25);
        String next = twoWay ? "CASE WHEN l.a = w.a THEN l.b ELSE l.a END" : "l.b";
        Fragment from = Fragment.Role.OTHER.of(
                "reach w JOIN %s l ON %s%s WHERE TRUE%s",
                edges,
                twoWay ? "w.a IN (l.a, l.b)" : "l.a = w.a",
                dice.chance(30)
                        ? OPTIONAL.of(" JOIN %s n ON n.a = %s", dice.pick("r", "t"), dice.pick(next, "w.a"))
                        : Fragment.NOTHING,
                OPTIONAL.of(filter(dice, next, constant.get())));
        String start = dice.chance(50) ? constant.get() : "a";
        String startFrom =
                !start.equals("a") ? "" : " FROM " + dice.pick("r", "t", "c", "e", "r WHERE a <> " + constant.get());
        String first = typed.apply(start);
        List<String> pair = List.of("a", "b");
        if (!tables.isText() && dice.chance(20)) {
            return new RandomRecursion(
                    pair,
                    QUERY.of("SELECT %s, 0%s", first, startFrom),
                    QUERY.of("SELECT %s, w.b + 1 FROM %s AND w.b < %s", typed.apply(next), from, dice.between(1, 3)));
        }
        if (dice.chance(30)) {
            Fragment base = dice.chance(50)
                    ? QUERY.of("SELECT %s, %s FROM %s", typed.apply("b"), typed.apply("a"), edges)
                    : QUERY.of("SELECT %s, %s%s", first, first, startFrom);
            return new RandomRecursion(
                    pair,
                    base,
                    QUERY.of("SELECT %s, %s FROM %s", typed.apply(next), dice.pick("w.b", "w.b", "w.a"), from));
        }
        return new RandomRecursion(
                List.of("a"),
                QUERY.of("SELECT %s%s", first, startFrom),
                QUERY.of("SELECT %s FROM %s", typed.apply(next), from));
    }

    private static String filter(Dice dice, String next, String constant) {
        if (dice.chance(25, Feature.NEGATION)) {
            return dice.pick(" AND NOT EXISTS (SELECT 1 FROM t WHERE t.a = %s)", " AND %s NOT IN (SELECT a FROM r)")
                    .formatted(next);
        }
        return dice.pick("", "", "", " AND l.b <> " + constant, " AND l.a <> l.b", " AND l.b IN (SELECT a FROM t)");
    }

    List<RandomRecursion> smaller() {
        return step.smaller().stream()
                .map(other -> new RandomRecursion(columns, base, other))
                .toList();
    }

    Query.Recursion render() {
        return new Query.Recursion(NAME, String.join(", ", columns), base.toString(), step.toString());
    }
}
