package org.h2prob.lineage.internal.route.instance;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Placement;
import org.h2prob.compiler.internal.cone.Binding;
import org.h2prob.compiler.internal.cone.Leaves;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.TransitionCache;
import org.h2prob.lineage.internal.relation.Gates;

/** The provenance of a Boolean query along a tree decomposition of its instance, to be written as a bag program or as gates. */
public final class Provenance {
    private final Trace trace;
    private final ReducedOperation.Formulas[] formulas;
    private final int width;
    private final boolean onlyFacts;

    Provenance(Trace trace, ReducedOperation.Formulas[] formulas, int width, boolean onlyFacts) {
        this.trace = trace;
        this.formulas = formulas;
        this.width = width;
        this.onlyFacts = onlyFacts;
    }

    /** Returns the width of the instance's decomposition. */
    public int width() {
        return width;
    }

    /** Returns the most gates that are live at the end of a bag. */
    public int stateBits() {
        return Arrays.stream(formulas)
                .filter(operation -> operation.type() != Operation.Type.TAKE)
                .mapToInt(operation -> operation.terms().length - 1)
                .max()
                .orElse(0);
    }

    /** Returns whether there is a {@link #program}: no row depends on a subquery. */
    public boolean hasProgram() {
        return onlyFacts;
    }

    /** Returns the provenance or its negation as a program over the facts, which the tables take to be independent. */
    public BagProgram program(int factCount, boolean negated, TransitionCache cache, Budget budget) {
        return ProgramWriter.write(trace, formulas, cache, budget)
                .build(new Binding(new Leaves(factCount, budget), null, negated));
    }

    /** Adds the provenance to a circuit, with the bag of each gate, and returns its label. */
    public int write(Gates gates, Placement.Recorder placement, Budget budget) {
        placement.start(width, false);
        return CircuitWriter.write(trace, formulas, gates, placement, budget);
    }
}
