package org.h2prob.rules.internal.lowering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Field;
import org.h2prob.rules.internal.block.Occurrence;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;
import org.h2prob.rules.internal.block.ValueType;

/** Checks the rewriting of three-valued conditions against their truth tables, on every row of small tables. */
class TwoValuedTest {
    private static final ValueType BIT = new ValueType.Simple(1);
    private static final Source TABLE = new Source.Table(0, "T", true, List.of(new Field("v", BIT, true)));
    private static final List<Integer> VALUES = Arrays.asList(null, 0, 1);

    @Property(tries = 200, seed = "1")
    void keepsWhenAConditionHasEachValue(@ForAll long seed) {
        Random random = new Random(seed);
        List<Occurrence> outer = List.of(new Occurrence(TABLE), new Occurrence(TABLE));
        Term condition = condition(random, outer, 3);
        for (int world = 0; world < 8; world++) {
            int present = world;
            List<Integer> rows = IntStream.range(0, 3)
                    .filter(i -> (present >> i & 1) != 0)
                    .mapToObj(VALUES::get)
                    .toList();
            for (int pair = 0; pair < 9; pair++) {
                Map<Occurrence, Integer> row = new HashMap<>();
                row.put(outer.get(0), VALUES.get(pair / 3));
                row.put(outer.get(1), VALUES.get(pair % 3));
                Integer actual = value(condition, row, rows);
                for (int question = 0; question < 4; question++) {
                    boolean orUnknown = question >= 2;
                    Term rewritten = TwoValued.has(condition, question % 2 == 1, orUnknown);
                    assertThat(Objects.equals(value(rewritten, row, rows), 1))
                            .isEqualTo(actual == null ? orUnknown : actual == question % 2);
                }
            }
        }
    }

    private static Term condition(Random random, List<Occurrence> scope, int depth) {
        Supplier<Term> column = () -> scope.get(random.nextInt(scope.size())).column(0);
        Supplier<Term> part = () -> condition(random, scope, depth - 1);
        return switch (random.nextInt(depth == 0 ? 3 : 9)) {
            case 0 -> random.nextInt(4) == 0 ? Term.call(Logic.UNKNOWN) : column.get();
            case 1, 2 ->
                Term.call(
                        new Operator.Compare(Relationship.values()[random.nextInt(8)], 1), column.get(), column.get());
            case 3 -> Term.call(Logic.AND, part.get(), part.get());
            case 4 -> Term.call(Logic.OR, part.get(), part.get());
            case 5 -> Term.call(Logic.NOT, part.get());
            case 6 -> Term.call(random.nextBoolean() ? Logic.IS_TRUE : Logic.IS_NULL, part.get());
            default -> {
                Occurrence own = new Occurrence(TABLE);
                List<Occurrence> inner =
                        Stream.concat(scope.stream(), Stream.of(own)).toList();
                yield new Term.Some(new Block(
                        List.of(own),
                        List.of(condition(random, inner, 0)),
                        List.of(condition(random, inner, depth - 1))));
            }
        };
    }

    /** Evaluates by SQL's definitions, with 1 for TRUE, 0 for FALSE and null for unknown. */
    private static Integer value(Term term, Map<Occurrence, Integer> row, List<Integer> rows) {
        if (term instanceof Term.Column column) {
            return row.get(column.occurrence());
        }
        List<Integer> values = new ArrayList<>();
        if (term instanceof Term.Some some) {
            for (Integer own : rows) {
                Map<Occurrence, Integer> inner = new HashMap<>(row);
                inner.put(some.block().from().get(0), own);
                if (some.block().where().stream().allMatch(test -> Objects.equals(value(test, inner, rows), 1))) {
                    values.add(value(some.block().select().get(0), inner, rows));
                }
            }
            return decidedBy(1, values);
        }
        term.operands().forEach(operand -> values.add(value(operand, row, rows)));
        Operator operator = ((Term.Call) term).operator();
        if (operator instanceof Operator.Compare compare) {
            return compare(values.get(0), compare.relationship(), values.get(1));
        }
        return switch ((Logic) operator) {
            case AND -> decidedBy(0, values);
            case OR -> decidedBy(1, values);
            case NOT -> values.get(0) == null ? null : bit(values.get(0) == 0);
            case UNKNOWN -> null;
            case IS_TRUE -> bit(Objects.equals(values.get(0), 1));
            case IS_NULL -> bit(values.get(0) == null);
        };
    }

    private static Integer decidedBy(int decisive, List<Integer> values) {
        return values.contains(decisive) ? bit(decisive == 1) : values.contains(null) ? null : bit(decisive == 0);
    }

    private static Integer compare(Integer left, Relationship relationship, Integer right) {
        if (!relationship.isNullSafe() && (left == null || right == null)) {
            return null;
        }
        return bit(
                switch (relationship) {
                    case EQUAL, SAME -> Objects.equals(left, right);
                    case NOT_EQUAL, DISTINCT -> !Objects.equals(left, right);
                    case LESS -> left < right;
                    case GREATER -> left > right;
                    case LESS_OR_EQUAL -> left <= right;
                    case GREATER_OR_EQUAL -> left >= right;
                });
    }

    private static Integer bit(boolean value) {
        return value ? 1 : 0;
    }
}
