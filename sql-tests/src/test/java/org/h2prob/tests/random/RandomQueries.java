package org.h2prob.tests.random;

import static org.h2prob.tests.random.Fragment.Role.CONDITION;
import static org.h2prob.tests.random.Fragment.Role.OPTIONAL;
import static org.h2prob.tests.random.Fragment.Role.OTHER;
import static org.h2prob.tests.random.Fragment.Role.QUERY;
import static org.h2prob.tests.random.Fragment.Role.TABLE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.h2prob.tests.random.RandomConditions.Scope;

/** Makes queries. The columns of every table, view and subquery are called a and b, so that any can stand for any. */
final class RandomQueries {
    private static final List<String> COLUMNS = List.of("a", "b");

    private final Dice dice;
    private final RandomTables tables;
    private final RandomConditions conditions;
    private final RandomAggregates aggregates;
    private final List<Source> sources;
    private int aliases;
    private int tablesLeft;
    private boolean parameters;

    /** Something with a name that a FROM clause can read. */
    record Source(String name, int arity) {}

    /** A FROM clause with its WHERE. */
    private record Block(Fragment text, Scope scope) {}

    private record From(Fragment text, List<String> columns) {}

    RandomQueries(Dice dice, RandomTables tables, List<Source> sources) {
        this.dice = dice;
        this.tables = tables;
        this.sources = sources;
        conditions = new RandomConditions(dice, tables, this);
        aggregates = new RandomAggregates(dice, tables, conditions);
    }

    /** Returns a query that reads about the given number of tables, for a view or a common table. */
    Fragment definition(int arity, int size) {
        tablesLeft = size;
        parameters = false;
        return query(arity, List.of());
    }

    /** Returns a query that reads about the given number of tables, and may have parameters. */
    Fragment outermost(int size) {
        tablesLeft = size;
        parameters = true;
        int arity = dice.between(1, 2);
        if (dice.chance(8, Feature.SUBQUERIES)) {
            return QUERY.of(
                    "SELECT 1 WHERE %sEXISTS (%s)",
                    dice.chance(50, Feature.NEGATION) ? "NOT " : "", query(arity, List.of()));
        }
        Fragment query =
                dice.chance(30, Feature.TRUTH_VALUES) ? select(arity, List.of(), true) : query(arity, List.of());
        return dice.chance(10) && !dice.has(Feature.RANKS) ? QUERY.of("%s ORDER BY 1", query) : query;
    }

    boolean mayGrow() {
        return tablesLeft > 0;
    }

    boolean allowsParameters() {
        return parameters;
    }

    Fragment query(int arity, List<String> outer) {
        if (tablesLeft < 2 || !dice.chance(35, Feature.SET_OPERATIONS)) {
            return select(arity, outer, false);
        }
        String operation = dice.chance(40, Feature.NEGATION) ? "EXCEPT" : dice.pick("UNION", "UNION ALL", "INTERSECT");
        int kept = tablesLeft / 2;
        tablesLeft -= kept;
        Fragment left = query(arity, outer);
        tablesLeft += kept;
        Fragment right = query(arity, outer);
        return QUERY.of(
                "(%s) %s (%s)%s",
                left, operation, right, dice.chance(20, Feature.RANKS) ? aggregates.limit(arity) : "");
    }

    /** Returns a comparison with a subquery that never has two rows. */
    Fragment scalarComparison(Scope scope) {
        Block block = block(dice.chance(70) ? scope.all() : List.of());
        String operator = aggregates.operator();
        if (!dice.has(Feature.AGGREGATES) || dice.chance(30, Feature.RANKS)) {
            return CONDITION.of(
                    "%s %s (SELECT %s FROM %s%s LIMIT 1)",
                    dice.pick(scope.own()),
                    operator,
                    dice.pick(block.scope().own()),
                    block.text(),
                    aggregates.order(1));
        }
        return dice.chance(40)
                ? CONDITION.of("(SELECT COUNT(*) FROM %s) %s %s", block.text(), operator, dice.between(0, 2))
                : CONDITION.of(
                        "%s %s (SELECT %s FROM %s)",
                        dice.pick(scope.own()), operator, aggregates.value(block.scope()), block.text());
    }

    private Block block(List<String> outer) {
        int count = Math.max(1, Math.min(tablesLeft, dice.pick(1, 1, 2, 2, 2, 3, 3, 4)));
        tablesLeft -= count;
        List<Fragment> where = new ArrayList<>();
        From from = joins(count, where);
        Scope scope = new Scope(from.columns(), outer);
        if (!outer.isEmpty() && dice.chance(85)) {
            where.add(conditions.link(scope.own(), outer));
        }
        for (int i = dice.pick(0, 1, 1, 2); i > 0; i--) {
            where.add(conditions.condition(scope, 2));
        }
        Fragment filter = where.stream()
                .reduce((left, right) -> CONDITION.of("%s AND %s", left, right))
                .map(all -> OPTIONAL.of(" WHERE %s", all))
                .orElse(Fragment.NOTHING);
        return new Block(OTHER.of("%s%s", from.text(), filter), scope);
    }

    private Fragment aggregateSelect(int arity, Block block) {
        Scope rows = new Scope(block.scope().own(), List.of());
        List<String> keys = Stream.generate(() -> dice.pick(rows.own()))
                .limit(dice.pick(0, 0, 1, 1, 1, 2))
                .distinct()
                .toList();
        List<Fragment> items = new ArrayList<>();
        for (String name : COLUMNS.subList(0, arity)) {
            items.add(OTHER.of(
                    "%s AS %s", !keys.isEmpty() && dice.chance(50) ? dice.pick(keys) : aggregates.value(rows), name));
        }
        return QUERY.of(
                "SELECT %s%s FROM %s%s%s%s",
                dice.chance(10) ? OPTIONAL.of("DISTINCT ") : Fragment.NOTHING,
                Fragment.join(", ", items),
                block.text(),
                keys.isEmpty() ? "" : " GROUP BY " + String.join(", ", keys),
                dice.chance(50) ? OPTIONAL.of(" HAVING %s", aggregates.condition(rows, keys)) : Fragment.NOTHING,
                dice.chance(25, Feature.RANKS) ? aggregates.limit(arity) : "");
    }

    private Fragment rankingSelect(int arity, Block block) {
        List<String> columns = block.scope().own();
        Fragment first = OTHER.of("%s AS a", dice.pick(columns));
        boolean showsRank = arity == 2 && !tables.isText() && dice.chance(50);
        Fragment items = arity == 1
                ? first
                : OTHER.of("%s, %s AS b", first, showsRank ? aggregates.window(columns) : dice.pick(columns));
        if (showsRank) {
            return QUERY.of("SELECT %s FROM %s", items, block.text());
        }
        // Without the OFFSET, H2 loses the QUALIFY of a derived table when it pushes a condition into it.
        return dice.chance(25) && arity == 2
                ? QUERY.of(
                        "SELECT DISTINCT ON (a) * FROM (SELECT %s FROM %s)%s", items, block.text(), aggregates.order(2))
                : QUERY.of(
                        "SELECT %s FROM %s QUALIFY %s %s %s OFFSET 0 ROWS",
                        items, block.text(), aggregates.window(columns), aggregates.operator(), dice.between(1, 3));
    }

    private Fragment select(int arity, List<String> outer, boolean anyType) {
        Block block = block(outer);
        if (dice.chance(45, Feature.AGGREGATES)) {
            return aggregateSelect(arity, block);
        }
        if (dice.chance(25, Feature.RANKS)) {
            return rankingSelect(arity, block);
        }
        Scope scope = block.scope();
        Fragment grouping = Fragment.NOTHING;
        if (dice.chance(10)) {
            List<String> keys = Stream.of(dice.pick(scope.own()), dice.pick(scope.own()))
                    .distinct()
                    .toList();
            Fragment having =
                    dice.chance(40) ? OPTIONAL.of(" HAVING %s", conditions.link(keys, keys)) : Fragment.NOTHING;
            grouping = OPTIONAL.of(" GROUP BY %s%s", String.join(", ", keys), having);
            scope = new Scope(keys, List.of());
        }
        List<Fragment> items = new ArrayList<>();
        for (String name : COLUMNS.subList(0, arity)) {
            Object item = grouping == Fragment.NOTHING ? conditions.selected(scope, anyType) : dice.pick(scope.own());
            items.add(OTHER.of("%s AS %s", item, name));
        }
        Fragment distinct = dice.chance(15) ? OPTIONAL.of("DISTINCT ") : Fragment.NOTHING;
        return QUERY.of(
                "SELECT %s%s FROM %s%s%s",
                distinct,
                Fragment.join(", ", items),
                block.text(),
                grouping,
                dice.chance(30, Feature.RANKS) ? aggregates.limit(arity) : "");
    }

    /** Returns a FROM clause. The conditions of its comma joins go to {@code where}. */
    private From joins(int count, List<Fragment> where) {
        if (count == 1 || dice.chance(dice.has(Feature.OUTER_JOINS) ? 85 : 40)) {
            return joinTree(count);
        }
        From left = joins(count - 1, where);
        From right = table();
        if (dice.chance(90)) {
            where.add(conditions.link(left.columns(), right.columns()));
        }
        return new From(TABLE.of("%s, %s", left.text(), right.text()), both(left, right));
    }

    private From joinTree(int count) {
        if (count == 1) {
            return table();
        }
        int nested = count > 2 && dice.chance(25) ? 2 : 1;
        From left = joinTree(count - nested);
        From right = joinTree(nested);
        Fragment rightText = nested > 1 ? TABLE.of("(%s)", right.text()) : right.text();
        List<String> columns = both(left, right);
        String join = dice.chance(60, Feature.OUTER_JOINS) ? dice.pick("LEFT JOIN", "LEFT JOIN", "RIGHT JOIN") : "JOIN";
        if (count == 2 && dice.chance(15)) {
            String template =
                    dice.pick("%s " + join + " %s USING (a)", "%s " + join + " %s USING (a)", "%s CROSS JOIN %s");
            return new From(TABLE.of(template, left.text(), rightText), columns);
        }
        Fragment on = conditions.link(left.columns(), right.columns());
        if (dice.chance(25)) {
            String connective = dice.chance(40, Feature.DISJUNCTION) ? "OR" : "AND";
            on = CONDITION.of("%s %s %s", on, connective, conditions.condition(new Scope(columns, List.of()), 1));
        }
        return new From(TABLE.of("%s %s %s ON %s", left.text(), join, rightText, on), columns);
    }

    private From table() {
        String alias = "x" + ++aliases;
        Source source = dice.pick(sources);
        int arity = source.arity();
        Fragment text = OTHER.of(source.name());
        if (dice.chance(25, Feature.DERIVED_TABLES) && tablesLeft >= 0) {
            text = OTHER.of("(%s)", query(arity, List.of()));
        } else if (dice.chance(15, Feature.CERTAIN_QUERIES)) {
            arity = 2;
            text = OTHER.of(dice.pick(
                    "(SELECT a, MAX(b) AS b FROM c GROUP BY a)",
                    "(SELECT a, b FROM c ORDER BY _ROWID_ LIMIT 2)",
                    "(SELECT * FROM (VALUES (%s, %s), (%s, %s)) k(a, b))"
                            .formatted(Stream.generate(tables::value)
                                    .limit(4)
                                    .map(RandomTables::literal)
                                    .toArray())));
        } else if (source.name().length() == 1 && !source.name().equals("c") && dice.chance(5, Feature.EXPRESSIONS)) {
            text = OTHER.of("(SELECT * FROM %s WHERE p > 0.3)", source.name());
        }
        return new From(
                TABLE.of("%s %s", text, alias),
                COLUMNS.subList(0, arity).stream()
                        .map(column -> alias + "." + column)
                        .toList());
    }

    private static List<String> both(From left, From right) {
        return Stream.concat(left.columns().stream(), right.columns().stream()).toList();
    }
}
