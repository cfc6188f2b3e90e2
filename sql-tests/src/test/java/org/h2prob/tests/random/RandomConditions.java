package org.h2prob.tests.random;

import static org.h2prob.tests.random.Fragment.Role.CONDITION;
import static org.h2prob.tests.random.Fragment.Role.OTHER;
import static org.h2prob.tests.random.Fragment.Role.VALUE;

import java.util.List;
import java.util.stream.Stream;

/** Makes conditions and values over the columns in scope. None can raise an error, on any row. */
final class RandomConditions {
    private final Dice dice;
    private final RandomTables tables;
    private final RandomQueries queries;

    /** The columns of one FROM clause, and those of the queries around it. */
    record Scope(List<String> own, List<String> outer) {
        List<String> all() {
            return Stream.concat(own.stream(), outer.stream()).toList();
        }
    }

    RandomConditions(Dice dice, RandomTables tables, RandomQueries queries) {
        this.dice = dice;
        this.tables = tables;
        this.queries = queries;
    }

    /** Returns a condition. It has subqueries on uncertain rows only while the query may read more tables. */
    Fragment condition(Scope scope, int depth) {
        if (depth > 0 && dice.chance(25, Feature.DISJUNCTION)) {
            return CONDITION.of(
                    "(%s %s %s)",
                    condition(scope, depth - 1), dice.pick("OR", "OR", "AND"), condition(scope, depth - 1));
        }
        if (depth > 0 && dice.chance(15, Feature.NEGATION)) {
            return CONDITION.of("NOT (%s)", condition(scope, depth - 1));
        }
        if (depth > 0 && queries.mayGrow()) {
            if (dice.chance(30, Feature.AGGREGATES) || dice.chance(10, Feature.RANKS)) {
                return queries.scalarComparison(scope);
            }
            if (dice.chance(25, Feature.TRUTH_VALUES)) {
                return truthTest(scope, depth);
            }
            if (dice.chance(45, Feature.NEGATION)) {
                return negatedSubquery(scope);
            }
            if (dice.chance(45, Feature.SUBQUERIES)) {
                return subquery(scope);
            }
        }
        return dice.chance(35, Feature.EXPRESSIONS) ? predicate(scope) : comparison(scope);
    }

    /** Returns a condition that joins two groups of columns. */
    Fragment link(List<String> left, List<String> right) {
        if (dice.chance(10, Feature.EXPRESSIONS)) {
            return CONDITION.of("%s IS NOT DISTINCT FROM %s", dice.pick(left), dice.pick(right));
        }
        return CONDITION.of("%s %s %s", value(left), dice.chance(75) ? "=" : operator(), value(right));
    }

    /** Returns something to select, which may be true, false or unknown by a subquery. */
    Fragment selected(Scope scope, boolean anyType) {
        if (queries.mayGrow() && dice.chance(20, Feature.TRUTH_VALUES)) {
            Fragment test = dice.chance(50) ? subquery(scope) : negatedSubquery(scope);
            return anyType && dice.chance(60)
                    ? VALUE.of("(%s)", test)
                    : VALUE.of("CASE WHEN %s THEN %s ELSE %s END", test, dice.pick(scope.own()), value(scope.own()));
        }
        return dice.chance(5) ? VALUE.of(RandomTables.literal(tables.value())) : value(scope.own());
    }

    private Fragment comparison(Scope scope) {
        Fragment left = value(scope.own());
        if (dice.chance(35)) {
            return CONDITION.of("%s %s %s", left, operator(), constant());
        }
        List<String> others = scope.all().stream()
                .filter(column -> !column.equals(left.toString()))
                .toList();
        return CONDITION.of(
                "%s %s %s", left, dice.chance(40) ? "<>" : operator(), others.isEmpty() ? constant() : value(others));
    }

    private Fragment predicate(Scope scope) {
        Fragment x = value(scope.own());
        Fragment y = value(scope.all());
        Fragment z = value(scope.all());
        String not = dice.pick("", "", "NOT ");
        return switch (dice.between(0, 6)) {
            case 0 -> CONDITION.of("%s IS %sNULL", x, dice.pick("", "NOT "));
            case 1 -> CONDITION.of("%s IS %sDISTINCT FROM %s", x, not, y);
            case 2 -> CONDITION.of("%s %sBETWEEN %s AND %s", x, not, y, dice.chance(50) ? z : constant());
            case 3 -> CONDITION.of("%s %sIN (%s, %s)", x, not, y, dice.chance(50) ? z : constant());
            case 4 ->
                CONDITION.of(
                        "%s %sIN (%s, %s)", x, not, constant(), dice.chance(30, Feature.NULLS) ? "NULL" : constant());
            case 5 -> CONDITION.of("(%s, %s) %s (%s, %s)", x, y, operator(), z, value(scope.all()));
            default -> CONDITION.of("NOT (%s %s %s)", x, operator(), y);
        };
    }

    private Fragment subquery(Scope scope) {
        return switch (dice.between(0, 5)) {
            case 0, 1 -> CONDITION.of("EXISTS (%s)", queries.query(1, scope.all()));
            case 2, 3 -> CONDITION.of("%s IN (%s)", value(scope.own()), inner(1, scope));
            case 4 -> CONDITION.of("%s IN (%s)", pair(scope), inner(2, scope));
            default ->
                CONDITION.of(
                        "%s %s %s (%s)", value(scope.own()), operator(), dice.pick("ANY", "SOME"), inner(1, scope));
        };
    }

    private Fragment negatedSubquery(Scope scope) {
        return switch (dice.between(0, 5)) {
            case 0, 1 -> CONDITION.of("NOT EXISTS (%s)", queries.query(1, scope.all()));
            case 2, 3 -> CONDITION.of("%s NOT IN (%s)", value(scope.own()), inner(1, scope));
            case 4 -> CONDITION.of("%s NOT IN (%s)", pair(scope), inner(2, scope));
            default -> CONDITION.of("%s %s ALL (%s)", value(scope.own()), operator(), inner(1, scope));
        };
    }

    private Fragment truthTest(Scope scope, int depth) {
        Fragment test = dice.chance(50) ? subquery(scope) : negatedSubquery(scope);
        return switch (dice.between(0, 3)) {
            case 0 ->
                CONDITION.of(
                        "(%s) IS %s%s", test, dice.pick("", "NOT "), dice.pick("TRUE", "FALSE", "UNKNOWN", "NULL"));
            case 1 -> CONDITION.of("(%s) %s (%s)", test, dice.pick("=", "<>"), condition(scope, depth - 1));
            case 2 -> CONDITION.of("COALESCE(%s, %s)", test, comparison(scope));
            default -> CONDITION.of("CASE WHEN %s THEN %s ELSE %s END", test, comparison(scope), comparison(scope));
        };
    }

    private Fragment inner(int arity, Scope scope) {
        return queries.query(arity, dice.chance(40) ? scope.all() : List.of());
    }

    private Fragment pair(Scope scope) {
        return OTHER.of("(%s, %s)", value(scope.own()), value(scope.all()));
    }

    private String operator() {
        return dice.chance(50, Feature.ORDER_COMPARISONS)
                ? dice.pick("<", "<=", ">", ">=")
                : dice.pick("=", "=", "<>", "!=");
    }

    Fragment constant() {
        Object value = tables.value();
        return queries.allowsParameters() && dice.chance(70, Feature.PARAMETERS)
                ? VALUE.of("%s", new Fragment.Parameter(value))
                : VALUE.of(RandomTables.literal(value));
    }

    private Fragment value(List<String> columns) {
        Fragment column = VALUE.of(dice.pick(columns));
        if (dice.chance(5, Feature.CERTAIN_QUERIES)) {
            return VALUE.of("(SELECT %s(k.b) FROM c k WHERE k.a %s %s)", dice.pick("MIN", "MAX"), operator(), column);
        }
        if (!dice.chance(20, Feature.EXPRESSIONS)) {
            return column;
        }
        Object other = dice.chance(60) ? dice.pick(columns) : RandomTables.literal(tables.value());
        return switch (dice.between(0, 4)) {
            case 0 -> VALUE.of("COALESCE(%s, %s)", column, other);
            case 1 -> VALUE.of("NULLIF(%s, %s)", column, other);
            case 2 ->
                VALUE.of(
                        "CASE WHEN %s %s %s THEN %s ELSE %s END", column, operator(), other, dice.pick(columns), other);
            case 3 ->
                tables.isText()
                        ? VALUE.of("%s(%s)", dice.pick("UPPER", "LOWER"), column)
                        : VALUE.of("(%s %s %s)", column, dice.pick("+", "-"), other);
            default ->
                VALUE.of(
                        tables.isText()
                                ? "CAST(%s AS " + RandomTables.CASELESS_TEXT + ")"
                                : dice.pick("ABS(%s - 2)", "CAST(%s AS INT)", "(%s + 1)"),
                        column);
        };
    }
}
