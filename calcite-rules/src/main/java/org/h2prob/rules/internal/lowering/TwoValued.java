package org.h2prob.rules.internal.lowering;

import java.util.ArrayList;
import java.util.List;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Operator.Compare;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.Term;

/**
 * Rewrites SQL's three-valued conditions into ones of which it only matters whether they are TRUE.
 *
 * <p>The result is made of ANDs and ORs over comparisons, subqueries that select TRUE, their negations, and terms that
 * are left to the database. Pushing a negation down needs two questions of each term, "is it TRUE?" and "is it TRUE or
 * unknown?": {@code x NOT IN (q)} is TRUE just if no row of q makes {@code x = y} TRUE or unknown.
 */
final class TwoValued {
    private TwoValued() {}

    /** Returns a condition that is TRUE just where the term is. */
    static Term of(Term term) {
        return has(term, true, false);
    }

    /** Returns a condition that is TRUE just where the term has the value or, with {@code orUnknown}, is unknown. */
    static Term has(Term term, boolean value, boolean orUnknown) {
        List<Term> operands = term.operands();
        if (term.is(Logic.AND) || term.is(Logic.OR)) {
            return connect(
                    term.is(Logic.AND) == value ? Logic.AND : Logic.OR,
                    operands.stream()
                            .map(operand -> has(operand, value, orUnknown))
                            .toList());
        }
        if (term.is(Logic.NOT)) {
            return has(operands.get(0), !value, orUnknown);
        }
        if (term.is(Logic.UNKNOWN)) {
            return Term.truth(orUnknown);
        }
        if (term.is(Logic.IS_TRUE)) {
            return has(operands.get(0), value, !value);
        }
        if (term.is(Logic.IS_NULL)) {
            return value ? isNull(operands.get(0)) : isNotNull(operands.get(0));
        }
        if (term instanceof Term.Some some) {
            Block block = some.block();
            Term exists = Term.exists(block.filter(List.of(has(block.select().get(0), true, value == orUnknown))));
            return value ? exists : Term.call(Logic.NOT, exists);
        }
        if (term instanceof Term.Call call && call.operator() instanceof Compare compare) {
            return compares(compare, operands, value, orUnknown);
        }
        if (orUnknown) {
            return Term.call(Logic.NOT, Term.call(Logic.IS_TRUE, value ? Term.call(Logic.NOT, term) : term));
        }
        return value ? term : Term.call(Logic.NOT, term);
    }

    private static Term compares(Compare compare, List<Term> sides, boolean value, boolean orUnknown) {
        Relationship relationship =
                value ? compare.relationship() : compare.relationship().negate();
        Term decided = Term.call(new Compare(relationship, compare.domain()), sides);
        Term left = sides.get(0);
        Term right = sides.get(1);
        if (relationship == Relationship.DISTINCT && decided.free().size() > 1) {
            return connect(
                    Logic.OR,
                    List.of(
                            Term.call(new Compare(Relationship.NOT_EQUAL, compare.domain()), sides),
                            connect(Logic.AND, List.of(isNull(left), isNotNull(right))),
                            connect(Logic.AND, List.of(isNotNull(left), isNull(right)))));
        }
        return orUnknown && !relationship.isNullSafe()
                ? connect(Logic.OR, List.of(decided, isNull(left), isNull(right)))
                : decided;
    }

    private static Term isNull(Term term) {
        return term.isNullable() ? Term.call(Logic.IS_NULL, term) : Term.truth(false);
    }

    private static Term isNotNull(Term term) {
        return term.isNullable() ? Term.call(Logic.NOT, Term.call(Logic.IS_NULL, term)) : Term.truth(true);
    }

    /** Returns the AND or OR of conditions, flat and without constants. */
    static Term connect(Logic connective, List<Term> conditions) {
        Term decisive = Term.truth(connective == Logic.OR);
        List<Term> flat = new ArrayList<>();
        for (Term condition : conditions) {
            if (condition.equals(decisive)) {
                return decisive;
            }
            flat.addAll(condition.is(connective) ? condition.operands() : List.of(condition));
        }
        return flat.size() == 1 ? flat.get(0) : Term.call(connective, flat);
    }
}
