package org.h2prob.compiler.internal.circuit;

import org.h2prob.compiler.Budget;

/** A lineage as it was before its blocks were encoded, for the solvers that take a block as one choice. */
public interface SourceLineage {
    /** Returns one output over its own rows, in a time that depends on its own size only. */
    OneHot oneHot(int output, Budget budget);

    /** See {@link Lineage#isUnambiguous}. */
    boolean isUnambiguous();

    static SourceLineage of(Lineage lineage, Budget budget) {
        BlockIndex blocks = new BlockIndex(lineage.distribution(), budget);
        return new SourceLineage() {
            @Override
            public OneHot oneHot(int output, Budget scope) {
                return OneHot.of(lineage.only(output), blocks, scope);
            }

            @Override
            public boolean isUnambiguous() {
                return lineage.isUnambiguous();
            }
        };
    }
}
