package org.h2prob.internal.h2.translate;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.h2.value.DataType;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.internal.h2.scalar.Meaning;
import org.h2prob.internal.h2.values.Domain;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.ValueType;

/** Builds comparisons of values and of rows: on codes where those can decide them, and otherwise for H2 to evaluate. */
final class Comparisons {
    /** One side of a comparison, or one field of a side that is a row. */
    record Operand(RexNode node, TypeInfo type) {}

    private final Translation translation;
    private final Algebra algebra;

    Comparisons(Translation translation) {
        this.translation = translation;
        this.algebra = translation.algebra;
    }

    /** Compares two rows of one length. A value is a row of one field. */
    RexNode rows(List<Operand> left, Relationship relationship, List<Operand> right) {
        if (left.size() != right.size()) {
            throw new UnsupportedQueryException(
                    "Comparing a value of type ROW with a list of values", "Compare the fields one by one");
        }
        if (left.size() == 1) {
            return values(left.get(0), relationship, right.get(0));
        }
        return switch (relationship) {
            case EQUAL, SAME -> fieldwise(Logic.AND, left, relationship, right);
            case NOT_EQUAL, DISTINCT -> fieldwise(Logic.OR, left, relationship, right);
            case LESS, LESS_OR_EQUAL -> lexicographic(left, Relationship.LESS, relationship, right);
            case GREATER, GREATER_OR_EQUAL -> lexicographic(left, Relationship.GREATER, relationship, right);
        };
    }

    /**
     * Compares a row with one row of a subquery under ANY or ALL. Here H2 departs from the standard: a NULL in the left
     * row makes the result unknown whatever the other fields say, and under IN so does one in the right row.
     */
    RexNode quantified(List<Operand> left, Relationship relationship, List<Operand> right, boolean isIn) {
        RexNode standard = rows(left, relationship, right);
        if (left.size() == 1 || relationship.isNullSafe()) {
            return standard;
        }
        RexNode unknown = algebra.call(Logic.UNKNOWN);
        RexNode anyNull = algebra.call(
                Logic.OR,
                (isIn ? Stream.concat(left.stream(), right.stream()) : left.stream())
                        .map(field -> algebra.call(Logic.IS_NULL, field.node))
                        .toList());
        RexNode neverFalse = algebra.call(Logic.OR, standard, algebra.call(Logic.AND, anyNull, unknown));
        return isIn
                ? neverFalse
                : algebra.call(
                        Logic.AND, neverFalse, algebra.call(Logic.OR, algebra.call(Logic.NOT, anyNull), unknown));
    }

    private RexNode fieldwise(Logic connective, List<Operand> left, Relationship relationship, List<Operand> right) {
        return algebra.call(
                connective,
                IntStream.range(0, left.size())
                        .mapToObj(i -> values(left.get(i), relationship, right.get(i)))
                        .toList());
    }

    private RexNode lexicographic(List<Operand> left, Relationship strict, Relationship last, List<Operand> right) {
        RexNode tie = values(left.get(0), Relationship.EQUAL, right.get(0));
        RexNode rest = rows(left.subList(1, left.size()), last, right.subList(1, right.size()));
        return algebra.call(Logic.OR, values(left.get(0), strict, right.get(0)), algebra.call(Logic.AND, tie, rest));
    }

    private RexNode values(Operand givenLeft, Relationship relationship, Operand givenRight) {
        Operand left = parsed(givenLeft, givenRight.type);
        Operand right = parsed(givenRight, givenLeft.type);
        Integer domain = translation.domains.comparing(left.type, right.type);
        Operator operator = domain != null
                ? new Operator.Compare(relationship, domain)
                : new Operator.Opaque(
                        new Meaning.Comparing(relationship),
                        List.of("", ' ' + relationship.sql() + ' ', ""),
                        List.of(0, 1),
                        ValueType.BOOLEAN);
        return algebra.call(operator, left.node, right.node);
    }

    /** H2 reads a string that meets an exact number, a date or a UUID as one. Saying so lets them be joined by code. */
    private Operand parsed(Operand operand, TypeInfo other) {
        int target = other.getValueType();
        boolean exactNumber = Domain.isInteger(target) || target == Value.NUMERIC;
        if (!DataType.isStringType(operand.type.getValueType())
                || !(exactNumber || target == Value.DATE || target == Value.UUID)) {
            return operand;
        }
        TypeInfo type = exactNumber ? TypeInfo.TYPE_DECFLOAT : other;
        return new Operand(translation.convert(operand.node, type), type);
    }
}
