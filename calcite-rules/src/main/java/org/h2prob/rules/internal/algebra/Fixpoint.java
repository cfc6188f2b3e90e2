package org.h2prob.rules.internal.algebra;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.RepeatUnion;
import org.h2prob.rules.internal.block.Source;

/** A recursive union, with the source by which its definition reads it. */
public final class Fixpoint extends RepeatUnion {
    private static final int NO_ITERATION_LIMIT = -1;

    private final Source.Self self;

    Fixpoint(Source.Self self, RelNode seed, RelNode step, boolean all) {
        super(seed.getCluster(), seed.getTraitSet(), seed, step, all, NO_ITERATION_LIMIT, null);
        this.self = self;
    }

    public Source.Self self() {
        return self;
    }

    @Override
    public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
        return new Fixpoint(self, inputs.get(0), inputs.get(1), all);
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
        return super.explainTerms(writer).item("self", self.id());
    }
}
