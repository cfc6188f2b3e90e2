package org.h2prob.rules.internal.algebra;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.type.RelDataType;
import org.h2prob.rules.internal.block.RankFunction;

/** Appends a rank to each row of its input. LIMIT and DISTINCT ON are filters on such a rank. */
public final class RankWindow extends SingleRel {
    private final RankFunction function;

    RankWindow(RelNode input, RelDataType rowType, RankFunction function) {
        super(input.getCluster(), input.getTraitSet(), input);
        this.rowType = rowType;
        this.function = function;
    }

    public RankFunction function() {
        return function;
    }

    @Override
    public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
        return new RankWindow(inputs.get(0), getRowType(), function);
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
        return super.explainTerms(writer).item("function", function);
    }
}
