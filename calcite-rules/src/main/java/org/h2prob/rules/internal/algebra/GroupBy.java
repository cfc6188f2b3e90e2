package org.h2prob.rules.internal.algebra;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.type.RelDataType;
import org.h2prob.rules.internal.block.AggregateFunction;

/** Groups by the first columns of its input. Calcite's own aggregate would infer types, which we leave to the host. */
public final class GroupBy extends SingleRel {
    private final int keyCount;
    private final List<AggregateFunction> functions;

    GroupBy(RelNode input, RelDataType rowType, int keyCount, List<AggregateFunction> functions) {
        super(input.getCluster(), input.getTraitSet(), input);
        this.rowType = rowType;
        this.keyCount = keyCount;
        this.functions = List.copyOf(functions);
    }

    public int keyCount() {
        return keyCount;
    }

    public List<AggregateFunction> functions() {
        return functions;
    }

    @Override
    public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
        return new GroupBy(inputs.get(0), getRowType(), keyCount, functions);
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
        return super.explainTerms(writer).item("keys", keyCount).item("functions", functions);
    }
}
