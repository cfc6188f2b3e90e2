package org.h2prob.compiler.internal.solve;

import java.util.List;
import org.h2prob.compiler.internal.planner.Candidate;

/** One method. It says what it could do for a task and at what cost, and the planner decides. */
public interface Solver {
    /** Theorem 3.3, along each order that it can have. */
    List<Solver> TABLES = List.of(new ReadOnceSolver(), new GivenOrderSolver(), new DecomposingSolver());

    /** Returns no candidate if the method does not apply. This should take no time to speak of. */
    <R> List<Candidate<R>> candidates(Task<R> task);
}
