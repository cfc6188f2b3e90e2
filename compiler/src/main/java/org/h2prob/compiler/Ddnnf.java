package org.h2prob.compiler;

import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/** A deterministic DNNF: no assignment satisfies two sides of a disjunction. Immutable. */
public final class Ddnnf extends Dnnf {
    Ddnnf(Nnf nnf, @Nullable Vtree vtree) {
        super(nnf, vtree);
    }
}
