package org.h2prob.rules.internal.lowering;

import org.h2prob.rules.internal.block.Term;

/** A term as a variable holds it: by its codes in one domain. */
record Coded(Term term, int domain) {
    static Coded exactly(Term term) {
        return new Coded(term, term.type().domain());
    }
}
