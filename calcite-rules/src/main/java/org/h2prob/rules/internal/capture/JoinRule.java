package org.h2prob.rules.internal.capture;

import java.util.List;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;

/**
 * An inner join merges two blocks. A left join extends each left row by a lateral union: its matches, or NULLs if it
 * has none. The left side thus stays flat, and a chain of n outer joins makes n unions instead of 2^n disjuncts.
 */
final class JoinRule extends CaptureRule<Join> {
    JoinRule() {
        super(Join.class, 2);
    }

    @Override
    boolean covers(Join join) {
        return join.getJoinType() == JoinRelType.INNER || join.getJoinType() == JoinRelType.LEFT;
    }

    @Override
    Block absorb(Join join, List<Block> inputs, Capture capture) {
        Block left = inputs.get(0);
        Block right = inputs.get(1).fresh();
        Block product = left.times(right);
        List<Term> on = capture.terms(join, List.of(join.getCondition()), product.select());
        if (join.getJoinType() == JoinRelType.INNER) {
            return product.filter(on);
        }
        Block matches = right.filter(on);
        List<Term> nulls = right.select().stream()
                .map(column -> Term.call(new Operator.Null(column.type())))
                .toList();
        Block padding = new Block(List.of(), List.of(Term.call(Logic.NOT, Term.exists(matches))), nulls);
        return left.times(Block.of(new Source.Union(List.of(matches, padding))));
    }
}
