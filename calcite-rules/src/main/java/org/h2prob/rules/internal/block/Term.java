package org.h2prob.rules.internal.block;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.h2prob.rules.internal.QueryLimit;
import org.h2prob.rules.internal.block.Operator.Logic;

/** An expression over the columns of occurrences. */
public sealed interface Term {
    /** A column of an occurrence in this block or in one around it. */
    record Column(Occurrence occurrence, int index) implements Term {}

    /** An operator on operands. Make it with {@link Term#call}. */
    record Call(Operator operator, List<Term> operands, int size) implements Term {}

    /** A term whose value depends on the rows of a block. */
    sealed interface Subquery extends Term {
        Block block();
    }

    /**
     * The three-valued OR of a block's one column over its rows. {@code EXISTS} selects TRUE, {@code IN} and {@code ANY}
     * select their comparison, and {@code ALL} is the negation of {@code ANY}.
     */
    record Some(Block block) implements Subquery {}

    /** The one column of a block's only row, or NULL if it has none. Whoever uses it deals with a second row. */
    record Only(Block block) implements Subquery {}

    static Term call(Operator operator, List<Term> operands) {
        long size = 1 + operands.stream().mapToLong(Term::size).sum();
        return new Call(operator, List.copyOf(operands), QueryLimit.TERMS.check(size));
    }

    static Term call(Operator operator, Term... operands) {
        return call(operator, List.of(operands));
    }

    static Term truth(boolean value) {
        return call(value ? Logic.AND : Logic.OR);
    }

    static Term exists(Block block) {
        return new Some(block.selecting(List.of(truth(true))));
    }

    /** Returns the number of nodes in the term. */
    default int size() {
        return this instanceof Subquery subquery ? subquery.block().size() : 1;
    }

    /** Returns the operands of a call, and nothing for other terms. */
    default List<Term> operands() {
        return List.of();
    }

    default boolean is(Logic logic) {
        return this instanceof Call call && call.operator.equals(logic);
    }

    default ValueType type() {
        if (this instanceof Column column) {
            return column.occurrence.source().type(column.index);
        }
        if (this instanceof Only only) {
            return only.block.select().get(0).type();
        }
        if (this instanceof Call call && call.operator instanceof Operator.Null padding) {
            return padding.type();
        }
        return this instanceof Call call && call.operator instanceof Operator.Opaque opaque
                ? opaque.type()
                : ValueType.BOOLEAN;
    }

    /** Returns false only if the term is never NULL. */
    default boolean isNullable() {
        if (this instanceof Column column) {
            return column.occurrence.source().isNullable(column.index);
        }
        if (this instanceof Subquery subquery) {
            return subquery.block().isNullable(0)
                    || (this instanceof Only && !subquery.block().hasOneRow());
        }
        Operator operator = ((Call) this).operator;
        if (operator instanceof Operator.Opaque || operator instanceof Operator.Null || is(Logic.UNKNOWN)) {
            return true;
        }
        boolean twoValued = is(Logic.IS_TRUE)
                || is(Logic.IS_NULL)
                || (operator instanceof Operator.Compare compare
                        && compare.relationship().isNullSafe());
        return !twoValued && operands().stream().anyMatch(Term::isNullable);
    }

    /** Returns whether the database can evaluate the term, which it cannot if a subquery's rows depend on the world. */
    default boolean isPlain() {
        return !(this instanceof Subquery) && operands().stream().allMatch(Term::isPlain);
    }

    /** Returns the occurrences that the term reads and does not itself declare. */
    default Set<Occurrence> free() {
        Set<Occurrence> free = new LinkedHashSet<>();
        collectFree(free);
        return free;
    }

    private void collectFree(Set<Occurrence> free) {
        if (this instanceof Column column) {
            free.add(column.occurrence);
        } else if (this instanceof Subquery subquery) {
            free.addAll(subquery.block().free());
        }
        operands().forEach(operand -> operand.collectFree(free));
    }
}
