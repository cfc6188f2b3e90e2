package org.h2prob.lineage.internal.aggregate;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.sums.SumCircuit;

/**
 * A database whose facts depend on each other in a way that only it knows. So they can be summarised, but no gate over
 * them has its true probability.
 */
public interface DependentFacts {
    /** Returns the circuit whose terms are these facts. */
    SumCircuit terms(int[] facts, Budget budget);
}
