package org.h2prob.lineage.internal.route.plan;

import java.util.List;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.relation.Table;

/**
 * A rule with its rows read and reduced, before anything is joined.
 *
 * @param tables one for each atom that could be read on its own, over the rule's variables. None is empty. They may have
 *     duplicates, and have no NULL in a variable that the rule compares
 * @param pending the goals that no one table could settle
 */
public record Body(Rule rule, List<Table> tables, List<Goal> pending) {
    /** Returns whether all that is pending is {@code <>}, which makes this a conjunctive query with disequalities. */
    public boolean isConjunctive() {
        return pending.stream()
                .allMatch(goal ->
                        goal instanceof Goal.Comparison comparison && comparison.operator() == Goal.Operator.DIFFERENT);
    }
}
