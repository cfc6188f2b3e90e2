package org.h2prob.rules.internal.lowering;

import java.util.IdentityHashMap;
import java.util.stream.Stream;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.rules.internal.UnsupportedQueryException;

/** Tells a recursion's seeds from its steps, and refuses rules that are neither. */
final class RecursiveReads {
    private final Recursion.Self self;
    private final IdentityHashMap<Relation, Boolean> reads = new IdentityHashMap<>();

    RecursiveReads(Recursion.Self self) {
        this.self = self;
    }

    /** Returns true for a rule that reads the recursion, and only positively, and false if it never does. */
    boolean isStep(Rule rule) {
        boolean step = false;
        for (Goal goal : rule.goals()) {
            if (goal instanceof Goal.Absent absent && reads(absent.relation())) {
                throw refusal("Recursion through negation or an outer join");
            }
            step |= goal instanceof Goal.Atom atom && reads(atom.relation());
        }
        return step;
    }

    private boolean reads(Relation relation) {
        Boolean result = reads.get(relation);
        if (result == null) {
            result = findReads(relation);
            reads.put(relation, result);
        }
        return result;
    }

    /** The rows under an aggregate may come partly from the recursion and partly from elsewhere. */
    private boolean readsAtAll(View rows) {
        return rows.rules().stream().filter(this::isStep).count() > 0;
    }

    private boolean findReads(Relation relation) {
        if (relation instanceof View view) {
            long steps = view.rules().stream().filter(this::isStep).count();
            if (steps > 0 && steps < view.rules().size()) {
                throw refusal("Recursion through one side of a nested union");
            }
            return steps > 0;
        }
        if (relation instanceof GroupedRelation groups && readsAtAll(groups.rows())) {
            if (groups instanceof Aggregation aggregation
                    && aggregation.aggregates().stream().allMatch(Aggregation.Aggregate::onlyGains)) {
                return true;
            }
            throw new UnsupportedQueryException(
                    groups instanceof Aggregation
                            ? "Recursion through an aggregate by which more rows can take a row away"
                            : "Recursion through a limit or a rank",
                    "Only test that a COUNT, SUM or MAX over " + self.name()
                            + " is at least some limit, or that a MIN is at most one");
        }
        if (relation instanceof Recursion inner
                && Stream.concat(inner.seed().rules().stream(), inner.step().rules().stream())
                        .anyMatch(this::isStep)) {
            throw refusal("Mutual recursion");
        }
        return relation.equals(self);
    }

    private UnsupportedQueryException refusal(String construct) {
        return new UnsupportedQueryException(
                construct,
                "Let each recursive branch read " + self.name()
                        + " in its FROM clause, or in an IN or EXISTS that is not negated");
    }
}
