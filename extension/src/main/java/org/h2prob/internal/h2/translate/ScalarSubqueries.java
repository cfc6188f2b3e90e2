package org.h2prob.internal.h2.translate;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.expression.Subquery;
import org.h2.value.TypeInfo;
import org.h2prob.internal.h2.scalar.Meaning;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.AggregateFunction;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.ValueType;

/** Translates a subquery that stands for a value. With a second row in some possible world, it fails as H2's does. */
final class ScalarSubqueries {
    private ScalarSubqueries() {}

    static RexNode translate(Subquery subquery, Scope scope, Translation translation) {
        Query query = subquery.getQuery();
        if (query.getColumnCount() != 1) {
            throw new UnsupportedQueryException(
                    "The subquery " + subquery.getTraceSQL() + ", whose value is a row,",
                    "Give each column a subquery of its own, or use PROB_SIMULATE");
        }
        Algebra algebra = translation.algebra;
        RelNode rows = translation.query(query, scope);
        RexNode value = algebra.only(rows);
        if (Cuts.keepsOneRow(query) || (query instanceof Select select && Grouping.makesOneGroup(select))) {
            return value;
        }
        ValueType number = translation.domains.type(TypeInfo.TYPE_BIGINT);
        RelNode count = algebra.groupBy(
                algebra.firstColumns(rows, 0),
                0,
                List.of(new AggregateFunction(Aggregation.Kind.COUNT, Goal.NONE, false, number)));
        RexNode isSeveral = algebra.call(
                new Operator.Compare(Relationship.GREATER, Operator.Compare.OWN_KEY),
                algebra.column(0),
                translation.number(1));
        return algebra.call(
                new Operator.Opaque(
                        new Meaning.OneRow(),
                        List.of("", " UNLESS ", ""),
                        List.of(0, 1),
                        translation.domains.type(translation.text.types(query).get(0))),
                value,
                algebra.exists(algebra.filter(count, algebra.row(count), isSeveral)));
    }
}
