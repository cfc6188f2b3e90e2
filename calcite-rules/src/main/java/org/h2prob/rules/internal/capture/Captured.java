package org.h2prob.rules.internal.capture;

import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.h2prob.rules.internal.block.Block;

/** The leaf that stands for a part of the plan which the rules have absorbed. */
final class Captured extends AbstractRelNode {
    private final Block block;

    Captured(RelNode replaced, Block block) {
        super(replaced.getCluster(), replaced.getTraitSet());
        this.rowType = replaced.getRowType();
        this.block = block;
    }

    Block block() {
        return block;
    }

    @Override
    public RelWriter explainTerms(RelWriter writer) {
        return super.explainTerms(writer).item("block", getId());
    }
}
