package org.h2prob.lineage.internal.method;

import java.util.List;
import java.util.stream.Stream;
import org.h2prob.compiler.internal.cnf.ClauseSolver;
import org.h2prob.compiler.internal.search.ConditioningSolver;
import org.h2prob.compiler.internal.search.SearchSolver;
import org.h2prob.compiler.internal.solve.ObddSolver;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.SumOfProducts;

/** A route from a query to its probability. */
public enum Method {
    /** Takes whichever route looks cheapest, and the next if that is too wide. */
    BY_COST("auto"),

    /** Builds the lineage along the query plan, and compiles it along a decomposition of the circuit. */
    PLAN("plan"),

    /** Builds and compiles the lineage along a tree decomposition of the instance. */
    INSTANCE("instance"),

    /** Flattens the lineage to clauses, and compiles those if they are β-acyclic or of small PS-width. */
    CLAUSES("clauses"),
    /** Finds probabilities and influences by lifted inference, which takes only safe queries. */
    LIFTED("lifted");

    /** Every method that can solve a lineage. */
    private static final List<Solver> SOLVERS = Stream.concat(
                    Solver.TABLES.stream(),
                    Stream.of(
                            new SumOfProducts(),
                            new ConditioningSolver(),
                            new ObddSolver(),
                            new SearchSolver(),
                            new ClauseSolver()))
            .toList();

    private final String label;

    Method(String label) {
        this.label = label;
    }

    /**
     * Returns the method that explanations call so, in any letter case.
     *
     * @throws IllegalArgumentException if there is none; the message lists the names
     */
    public static Method named(String name) {
        for (Method method : values()) {
            if (method.label.equalsIgnoreCase(name.strip())) {
                return method;
            }
        }
        throw new IllegalArgumentException("Unknown method '" + name + "'; the methods are " + List.of(values()));
    }

    /** Returns the solvers that the planner may choose from. */
    public List<Solver> solvers() {
        return this == CLAUSES ? List.of(new ClauseSolver()) : SOLVERS;
    }

    @Override
    public String toString() {
        return label;
    }
}
