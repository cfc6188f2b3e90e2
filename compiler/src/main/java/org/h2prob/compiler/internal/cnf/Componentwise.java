package org.h2prob.compiler.internal.cnf;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.nnf.Compiled;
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
            Subformula whole = Subformula.of(cnf, scope);
            Components components = new Components(whole.cnf(), scope);
            if (components.isContradictory()) {
                result.addFalse();
                return result.build();
            }
            for (int literal : components.units()) {
                result.addLiteral(whole.variables()[Cnf.variable(literal)], !Cnf.isNegated(literal));
            }
            for (int i = 0; i < components.count() && !result.isFalse(); i++) {
                try (Budget partScope = budget.scope()) {
                    budget.check();
                    Subformula part = components.part(i, partScope);
                    Arrays.setAll(part.variables(), variable -> whole.variables()[part.variables()[variable]]);
                    Compiled compiled = compiler.compile(part, partScope);
                    if (compiled == null) {
                        return null;
                    }
                    result.add(compiled, part.variables());
                }
            }
        }
        return result.build();
    }
}
