package org.h2prob.rules.internal.algebra;

import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;

/** A leaf that stands for the plan of a view, which is captured and lowered once however many such leaves there are. */
public final class SharedView extends AbstractRelNode {
    private final RelNode plan;

    SharedView(RelNode plan) {
        super(plan.getCluster(), plan.getTraitSet());
        this.rowType = plan.getRowType();
        this.plan = plan;
    }

    public RelNode plan() {
        return plan;
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
        return super.explainTerms(writer).item("view", plan.getId());
    }
}
