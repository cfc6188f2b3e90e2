package org.h2prob.tests.random;

import static org.h2prob.tests.random.Fragment.Role.CONDITION;
import static org.h2prob.tests.random.Fragment.Role.OPTIONAL;
import static org.h2prob.tests.random.Fragment.Role.OTHER;
import static org.h2prob.tests.random.Fragment.Role.VALUE;

import java.util.ArrayList;
import java.util.List;
import org.h2prob.tests.random.RandomConditions.Scope;

/** Makes aggregates, ranks and limits. None can raise an error, and no order leaves open which answers there are. */
final class RandomAggregates {
    private final Dice dice;
    private final RandomTables tables;
    private final RandomConditions conditions;

    RandomAggregates(Dice dice, RandomTables tables, RandomConditions conditions) {
        this.dice = dice;
        this.tables = tables;
        this.conditions = conditions;
    }

    /** Returns an aggregate that can be compared with the columns of the tables. */
    Fragment value(Scope rows) {
        if (tables.isText() || dice.chance(30)) {
            return call(dice.pick("MIN", "MAX"), rows);
        }
        return dice.chance(15) ? VALUE.of("(%s %s %s)", number(rows), dice.pick("+", "-"), number(rows)) : number(rows);
    }

    /** Returns a condition for HAVING. */
    Fragment condition(Scope rows, List<String> keys) {
        return switch (dice.between(0, 9)) {
            case 0 -> CONDITION.of("(%s %s %s)", condition(rows, keys), dice.pick("AND", "OR"), condition(rows, keys));
            case 1 ->
                CONDITION.of(
                        "%s%s(%s)", dice.pick("", "NOT "), dice.pick("EVERY", "ANY"), conditions.condition(rows, 0));
            case 2 -> CONDITION.of("%s BETWEEN %s AND %s", number(rows), dice.between(0, 2), dice.between(1, 4));
            case 3 -> CONDITION.of("%s IS %sNULL", value(rows), dice.pick("", "NOT "));
            case 4 -> CONDITION.of("%s %s %s", value(rows), operator(), keys.isEmpty() ? value(rows) : dice.pick(keys));
            case 5 -> CONDITION.of("%s %s %s", conditions.constant(), operator(), value(rows));
            default -> CONDITION.of("%s %s %s", number(rows), operator(), dice.pick("0", "1", "2", "2", "3", "1.5"));
        };
    }

    private Fragment number(Scope rows) {
        if (dice.chance(35)) {
            return VALUE.of("COUNT(*)%s", filter(rows));
        }
        return call(tables.isText() ? "COUNT" : dice.pick("COUNT", "SUM", "SUM", "SUM", "AVG"), rows);
    }

    private Fragment call(String function, Scope rows) {
        return VALUE.of(
                "%s(%s%s)%s",
                function,
                dice.chance(20) ? OPTIONAL.of("DISTINCT ") : Fragment.NOTHING,
                conditions.selected(rows, false),
                filter(rows));
    }

    private Fragment filter(Scope rows) {
        return dice.chance(12) ? OPTIONAL.of(" FILTER (WHERE %s)", conditions.condition(rows, 1)) : Fragment.NOTHING;
    }

    String operator() {
        return dice.pick("=", "<>", "<", "<=", ">", ">=", ">=");
    }

    /** Returns a ranking window. A ROW_NUMBER is ordered by all columns, so that rows which tie are alike. */
    Fragment window(List<String> columns) {
        String function = dice.pick("ROW_NUMBER", "RANK", "DENSE_RANK");
        List<String> order = new ArrayList<>(List.of(dice.pick(columns) + direction()));
        if (function.equals("ROW_NUMBER")) {
            order.addAll(columns);
        }
        return OTHER.of(
                "%s() OVER (%sORDER BY %s)",
                function,
                dice.chance(40) ? OPTIONAL.of("PARTITION BY %s ", dice.pick(columns)) : Fragment.NOTHING,
                String.join(", ", order));
    }

    /** Returns an ORDER BY that ends with all selected columns. */
    String order(int arity) {
        return " ORDER BY " + keys(arity);
    }

    private String keys(int arity) {
        return dice.between(1, arity) + direction() + (arity == 1 ? "" : ", 1, 2");
    }

    Fragment limit(int arity) {
        String offset = dice.chance(30) ? " OFFSET " + dice.between(0, 2) + " ROWS" : "";
        int count = dice.pick(0, 1, 1, 1, 2, 2, 3);
        return dice.chance(25)
                ? OPTIONAL.of(
                        " ORDER BY %s%s FETCH FIRST %s ROWS WITH TIES",
                        offset.isEmpty() ? dice.between(1, arity) + direction() : keys(arity), offset, count)
                : OPTIONAL.of(
                        "%s%s%s",
                        order(arity),
                        offset,
                        offset.isEmpty() || dice.chance(70) ? " FETCH FIRST " + count + " ROWS ONLY" : "");
    }

    private String direction() {
        return dice.pick("", "", " DESC", " DESC", " NULLS LAST", " DESC NULLS FIRST");
    }
}
