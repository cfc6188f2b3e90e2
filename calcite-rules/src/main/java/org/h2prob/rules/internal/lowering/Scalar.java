package org.h2prob.rules.internal.lowering;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Term;

/** An expression on one row, which the database evaluates: a row of a table, or the arguments of a function. */
public sealed interface Scalar {
    /** A column of the row. */
    record Input(int index) implements Scalar {}

    /** An operator on operands. */
    record Call(Operator operator, List<Scalar> operands) implements Scalar {}

    /** Returns the expression of a term that has no subquery, given where each of its columns is in the row. */
    static Scalar of(Term term, ToIntFunction<Term.Column> position) {
        return term instanceof Term.Column column
                ? new Input(position.applyAsInt(column))
                : new Call(
                        ((Term.Call) term).operator(),
                        term.operands().stream()
                                .map(operand -> of(operand, position))
                                .toList());
    }

    /** Returns the expression as explanations show it, on one line. */
    default String describe(IntFunction<String> names) {
        String line = enclosed(names).replaceAll("\"([\\w$]+)\"", "$1").replaceAll("\\s+", " ");
        return line.matches("\\([^()]*\\)") && !line.contains(" OR ") ? line.substring(1, line.length() - 1) : line;
    }

    private String enclosed(IntFunction<String> names) {
        if (this instanceof Call call) {
            List<String> operands = call.operands.stream()
                    .map(operand -> operand.enclosed(names))
                    .toList();
            return '(' + call.operator.sql(operands) + ')';
        }
        return names.apply(((Input) this).index);
    }
}
