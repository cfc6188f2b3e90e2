package org.h2prob.rules.internal.lowering;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.h2prob.rules.internal.QueryLimit;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Occurrence;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;
import org.h2prob.rules.internal.block.TermSubstitution;

/**
 * Splits a block into conjunctive ones, by distributing OR and merging in each EXISTS.
 *
 * <p>A condition on one occurrence stays whole, for the database to test. Distribution is exponential, so an OR that
 * would make more than {@value #MAX_DISTRIBUTED} copies of the block becomes a lateral union instead,
 * or a plain test if it has neither a join nor a subquery.
 *
 * <pre>{@code
 * FROM r WHERE r.a = 1 OR EXISTS (SELECT 1 FROM s WHERE s.b = r.b)
 *
 * FROM r WHERE r.a = 1   and   FROM r, s WHERE s.b = r.b
 * }</pre>
 */
final class Disjuncts {
    private static final int MAX_DISTRIBUTED = 64;

    private final List<Term> select;
    private final List<Block> result = new ArrayList<>();

    private Disjuncts(List<Term> select) {
        this.select = select;
    }

    /** Returns blocks whose union is this one, and whose conditions are the leaves of {@link TwoValued}'s. */
    static List<Block> of(Block block) {
        return of(block, true);
    }

    private static List<Block> of(Block block, boolean opensSharedView) {
        if (block.from().size() == 1
                && block.from().get(0).source() instanceof Source.Union union
                && (opensSharedView || !union.isSharedView())
                && block.where().stream().allMatch(Term::isPlain)) {
            List<Block> result = new ArrayList<>();
            for (Block branch : union.branches()) {
                result.addAll(of(inline(block, block.from().get(0), branch), false));
                QueryLimit.RULES.check(result.size());
            }
            return result;
        }
        Disjuncts disjuncts = new Disjuncts(block.select());
        disjuncts.expand(block.from(), List.of(), twoValued(block.where()), 1);
        return disjuncts.result;
    }

    /** Returns a block that reads only a union, with one branch in the union's place. */
    private static Block inline(Block block, Occurrence union, Block branch) {
        Block own = branch.fresh();
        TermSubstitution columns = TermSubstitution.of(union, own.select());
        return own.filter(columns.apply(block.where())).selecting(columns.apply(block.select()));
    }

    private static List<Term> twoValued(List<Term> conditions) {
        return conditions.stream().map(TwoValued::of).toList();
    }

    private void expand(List<Occurrence> fromSoFar, List<Term> leavesSoFar, List<Term> conditions, int copies) {
        List<Occurrence> from = new ArrayList<>(fromSoFar);
        List<Term> leaves = new ArrayList<>(leavesSoFar);
        Deque<Term> pending = new ArrayDeque<>(conditions);
        while (!pending.isEmpty()) {
            Term condition = pending.remove();
            if (condition.is(Logic.AND)) {
                pending.addAll(condition.operands());
            } else if (condition instanceof Term.Some exists) {
                Block subquery = exists.block().fresh();
                from.addAll(subquery.from());
                pending.addAll(twoValued(subquery.where()));
            } else if (condition.is(Logic.OR) && (condition.operands().isEmpty() || !isLocal(condition))) {
                List<Term> choices = choices(condition);
                if (condition.isPlain()
                        && !joins(condition)
                        && copiesFor(pending, copies * choices.size()) > MAX_DISTRIBUTED) {
                    leaves.add(condition);
                    continue;
                }
                if (copies == 1 || (long) copies * choices.size() <= MAX_DISTRIBUTED) {
                    for (Term choice : choices) {
                        List<Term> rest = new ArrayList<>(pending);
                        rest.add(choice);
                        expand(from, leaves, rest, copies * choices.size());
                    }
                    return;
                }
                from.add(new Occurrence(new Source.Union(choices.stream()
                        .map(choice -> new Block(List.of(), List.of(choice), List.of()))
                        .toList())));
            } else {
                leaves.add(condition);
            }
        }
        result.add(new Block(from, leaves, select));
        QueryLimit.RULES.check(result.size());
    }

    /** Returns about how many copies there would be after distributing these conditions too, up to too many. */
    private static double copiesFor(Collection<Term> conditions, double copies) {
        double product = copies;
        for (Term condition : conditions) {
            product *= condition.is(Logic.OR) ? choices(condition).size() : 1;
            if (product > MAX_DISTRIBUTED) {
                break;
            }
        }
        return product;
    }

    /** Returns whether a condition has an equality between occurrences, without which they make a cross product. */
    private static boolean joins(Term term) {
        if (term instanceof Term.Call call && call.operator() instanceof Operator.Compare compare) {
            return compare.relationship().isEquality() && !isLocal(term);
        }
        return (term.is(Logic.AND) || term.is(Logic.OR))
                && term.operands().stream().anyMatch(Disjuncts::joins);
    }

    /** Returns the operands of an OR, with those on one occurrence joined up again. */
    private static List<Term> choices(Term or) {
        List<Term> choices = new ArrayList<>();
        Map<Set<Occurrence>, List<Term>> local = new LinkedHashMap<>();
        for (Term operand : or.operands()) {
            if (isLocal(operand)) {
                local.computeIfAbsent(operand.free(), key -> new ArrayList<>()).add(operand);
            } else {
                choices.add(operand);
            }
        }
        local.values().forEach(group -> choices.add(TwoValued.connect(Logic.OR, group)));
        return choices;
    }

    private static boolean isLocal(Term term) {
        return term.isPlain() && term.free().size() <= 1;
    }
}
