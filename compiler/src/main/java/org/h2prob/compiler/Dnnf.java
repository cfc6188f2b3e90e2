package org.h2prob.compiler;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.h2prob.compiler.internal.cnf.Forgetting;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * A circuit in decomposable negation normal form: the two sides of every conjunction share no variable. Immutable.
 *
 * <p>A model may satisfy several sides of a disjunction, so models cannot be counted. {@link Ddnnf} rules that out.
 */
public sealed class Dnnf permits Ddnnf {
    final Nnf nnf;
    private final @Nullable Vtree vtree;

    Dnnf(Nnf nnf, @Nullable Vtree vtree) {
        this.nnf = nnf;
        this.vtree = vtree;
    }

    /** Returns the number of variables, which includes those that the circuit does not read. */
    public final int variableCount() {
        return nnf.variableCount();
    }

    /** Returns the number of binary conjunctions, to which the cost of a pass over the circuit is proportional. */
    public final int size() {
        return nnf.elementCount();
    }

    /** Returns a vtree that structures the circuit, if one is known. It may leave out variables that are not read. */
    public final Optional<Vtree> vtree() {
        return Optional.ofNullable(vtree);
    }

    /** Returns whether there is a model, in constant time. */
    public final boolean isSatisfiable() {
        // The builder folds away false, and a decomposable conjunction of satisfiable sides is satisfiable.
        return nnf.root() != Nnf.FALSE;
    }

    /** Returns the value of the circuit when exactly the given variables are true, in linear time. */
    public final boolean evaluate(IntPredicate isTrue) {
        return nnf.evaluate(isTrue)[nnf.root()];
    }

    /**
     * Returns the circuit that is true where some values of the given variables make this one true, in linear time. It
     * has the same variables and vtree, and is no larger, but need not be deterministic.
     */
    public final Dnnf forget(BitSet variables, Budget budget) {
        return new Dnnf(Forgetting.forget(nnf, variables::get, nnf.variableCount(), budget), vtree);
    }
}
