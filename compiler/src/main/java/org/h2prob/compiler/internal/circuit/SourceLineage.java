package org.h2prob.compiler.internal.circuit;

import org.h2prob.compiler.Budget;

/** A lineage as it was before its blocks were encoded, for the solvers that take a block as one choice. Immutable. */
public record SourceLineage(Lineage lineage, BlockIndex blocks) {
    /** Returns one output over its own rows, in a time that depends on its own size only. */
    public OneHot oneHot(int output, Budget budget) {
        return OneHot.of(lineage.only(output), blocks, budget);
    }
}
