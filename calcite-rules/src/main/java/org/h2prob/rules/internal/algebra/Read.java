package org.h2prob.rules.internal.algebra;

import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.h2prob.rules.internal.block.Source;

/** The leaf that reads a table, or the rows that a recursion has derived so far. */
public final class Read extends AbstractRelNode {
    private final Source source;

    Read(RelOptCluster cluster, RelDataType rowType, Source source) {
        super(cluster, cluster.traitSetOf(Convention.NONE));
        this.rowType = rowType;
        this.source = source;
    }

    public Source source() {
        return source;
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
        return super.explainTerms(writer).item("leaf", getId());
    }
}
