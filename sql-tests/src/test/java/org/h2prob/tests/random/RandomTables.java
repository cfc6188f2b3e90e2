package org.h2prob.tests.random;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.h2prob.tests.oracle.Table;

/**
 * Makes the tables r(a), t(a), s(a, b) and e(a, b), which are uncertain, and the certain c(a, b). All columns of a
 * database can be compared with each other. Values are few, so that rows join and repeat.
 */
final class RandomTables {
    /** No query casts to a type that heeds case: SQL leaves open which of 'a' and 'A' a UNION or DISTINCT keeps. */
    static final String CASELESS_TEXT = "VARCHAR_IGNORECASE(9)";

    private static final List<String> NUMBER_TYPES =
            List.of("INT", "BIGINT", "SMALLINT", "DECIMAL(4, 1)", "DECIMAL(5, 2)", "DOUBLE PRECISION");
    private static final List<String> TEXT_TYPES = List.of("VARCHAR(9)", "VARCHAR(9)", CASELESS_TEXT);

    private final Dice dice;
    private final int valueCount;
    private final boolean large;

    /** With {@code large}, values lie along a line and a row joins near ones, which keeps the data narrow. */
    RandomTables(Dice dice, boolean large) {
        this.dice = dice;
        this.large = large;
        valueCount = large ? dice.between(4, 12) : dice.between(2, 4);
    }

    boolean isText() {
        return dice.has(Feature.MIXED_TEXT);
    }

    List<Table> tables() {
        int nodes = large ? valueCount : 2;
        return List.of(
                table("r", uncertain(), 1, dice.between(nodes / 2, nodes)),
                table("t", uncertain(), 1, dice.between(nodes / 2, nodes)),
                table("s", uncertain(), 2, dice.between(nodes, 2 * nodes)),
                table("e", uncertain(), 2, dice.between(nodes + 1, 2 * nodes + 2)),
                table("c", Table.Kind.CERTAIN, 2, dice.between(0, 2 * nodes)));
    }

    /** Returns a value that the tables may hold. */
    Object value() {
        return value(dice.between(1, valueCount));
    }

    static String literal(Object value) {
        return value instanceof String ? "'" + value + "'" : value.toString();
    }

    private Object value(int number) {
        return isText()
                ? String.valueOf((char) (dice.pick('a', 'a', 'A') + number - 1))
                : number - (dice.has(Feature.NEGATIVE_VALUES) ? 2 : 0);
    }

    private Table.Kind uncertain() {
        return dice.chance(50, Feature.BLOCKS) ? Table.Kind.EXCLUSIVE : Table.Kind.INDEPENDENT;
    }

    private Table table(String name, Table.Kind kind, int arity, int size) {
        List<String> types = Stream.generate(this::type).limit(arity).toList();
        List<Table.Row> rows = new ArrayList<>();
        Map<String, Integer> percentLeft = new HashMap<>();
        for (int i = 0; i < size; i++) {
            int first = dice.between(1, valueCount);
            List<String> values = new ArrayList<>(List.of(cell(first, types.get(0))));
            if (arity > 1) {
                values.add(cell(
                        large ? Math.max(1, first + dice.between(-2, 2)) : dice.between(1, valueCount), types.get(1)));
            }
            int most = 100;
            if (kind == Table.Kind.EXCLUSIVE) {
                // One spelling for each key, and never NULL.
                values.set(0, literal(value(first)).toLowerCase(Locale.ROOT));
                most = percentLeft.getOrDefault(values.get(0), 100);
            }
            int percent = dice.chance(30, Feature.EXTREME_PROBABILITIES)
                    ? dice.pick(0, most, most)
                    : most * dice.between(5, 90) / 100;
            percentLeft.put(values.get(0), most - percent);
            rows.add(new Table.Row(values, percent / 100.0));
        }
        String index = !dice.chance(60, Feature.INDEXES) ? "" : arity == 1 ? "a" : dice.pick("a", "b", "a, b");
        return new Table(name, kind, types, index, rows);
    }

    private String type() {
        return isText() ? dice.pick(TEXT_TYPES) : dice.has(Feature.MIXED_NUMBERS) ? dice.pick(NUMBER_TYPES) : "INT";
    }

    private String cell(int number, String type) {
        if (dice.chance(20, Feature.NULLS)) {
            return "NULL";
        }
        return literal(value(number)) + (type.startsWith("D") && dice.chance(15) ? ".5" : "");
    }
}
