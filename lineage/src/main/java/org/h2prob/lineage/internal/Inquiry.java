package org.h2prob.lineage.internal;

import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Requirement;
import org.h2prob.lineage.internal.route.instance.Provenance;
import org.jspecify.annotations.Nullable;

/** A question as the routes see it: what is to be done with whatever they build. */
interface Inquiry<R> extends Requirement<R> {
    /** Returns the candidates that answer it from a lineage with one output. The scope stays open while they are tried. */
    List<Candidate<R>> candidates(Lineage lineage, Budget scope);

    /** Returns the candidates that answer it from the graph of a recursion, and need no solver for its lineage. */
    default List<Candidate<R>> candidates(RecursiveQuestion question, Budget scope) {
        return List.of();
    }

    /** Returns the candidate that answers it from a provenance with no circuit in between, or null if none can. */
    default @Nullable Candidate<R> candidate(
            Provenance provenance, boolean negated, Distribution distribution, Budget scope) {
        return null;
    }
}
