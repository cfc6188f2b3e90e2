package org.h2prob.compiler.internal.cnf;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.cnf.structure.Components;
import org.h2prob.compiler.internal.cnf.structure.Subformula;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/** Propagates units, compiles each component that is left by itself, and conjoins the results. */
final class Componentwise {
    /** Compiles a connected formula with no unit clause, or returns null to give up on the whole. */
    interface PartCompiler {
        @Nullable
        Compiled compile(Subformula part, Budget budget);
    }

    private Componentwise() {}

    /** Takes any formula. With {@code negate}, the compiler must return each part's negation too. */
    static @Nullable Compiled compile(Cnf cnf, boolean negate, PartCompiler compiler, Budget budget) {
        Conjunction result = new Conjunction(cnf.variableCount(), negate, budget);
        try (Budget scope = budget.scope()) {
            Components components = new Components(cnf, scope);
            if (components.isContradictory()) {
                result.addFalse();
                return result.build();
            }
            Arrays.stream(components.units()).forEach(result::addLiteral);
            boolean hasModel = true;
            for (int i = 0; i < components.count() && hasModel; i++) {
                try (Budget partScope = budget.scope()) {
                    budget.check();
                    Subformula part = components.part(i, partScope);

                    Compiled compiled = compiler.compile(part, partScope);
                    if (compiled == null) {
                        return null;
                    }
                    result.add(compiled, part.variables());
                    hasModel = compiled.nnf().root() != Nnf.FALSE;
                }
            }
        }
        return result.build();
    }
}
