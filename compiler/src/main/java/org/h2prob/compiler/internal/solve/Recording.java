package org.h2prob.compiler.internal.solve;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.cone.ConeExtractor;
import org.h2prob.compiler.internal.graph.BagTree;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.program.BagOrder;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.TransitionCache;
import org.h2prob.compiler.internal.tables.GateTables;
import org.jspecify.annotations.Nullable;

/** The question whose answer is the d-DNNF itself, for enumeration, sampling and export. */
public final class Recording implements Question<Compiled> {
    public static final Recording QUESTION = new Recording();

    private Recording() {}

    /**
     * Returns the d-SDNNF of Theorem 3.3, along the best decomposition found.
     *
     * @throws TooWideException if that would take more than the limits allow
     */
    public static Compiled byTreewidth(Circuit circuit, Limits limits, Budget budget) {
        return Solvers.solve(QUESTION, Solver.TABLES, WeightedCircuit.unweighted(circuit), limits, budget)
                .orElseThrow()
                .keptIn(budget);
    }

    /**
     * Returns the d-SDNNF along a given decomposition of the graph whose vertices are the circuit's nodes and whose edges
     * are its wires. The result is right even if the decomposition is not.
     */
    public static Compiled along(TreeDecomposition decomposition, Circuit circuit, Budget budget) {
        if (Circuit.node(circuit.output()) == 0) {
            return Compiled.constant(circuit.output() == Circuit.TRUE, circuit.variableCount(), budget);
        }
        try (Budget scope = budget.scope();
                TransitionCache cache = TransitionCache.borrowForGates(budget)) {
            int[] parents = scope.ints(decomposition.bagCount());
            int[] topBags = scope.ints(circuit.size());
            for (int bag = 0; bag < parents.length; bag++) {
                parents[bag] = decomposition.parent(bag);
                for (int i = 0; i < decomposition.bagSize(bag); i++) {
                    topBags[decomposition.vertex(bag, i)] = bag;
                }
            }
            Cone cone = new ConeExtractor(circuit, scope)
                    .extract(circuit.output(), scope)
                    .withoutTerms(scope);
            BagTree tree = new BagTree(parents, decomposition::bagSize, scope);
            BagProgram program = BagOrder.slice(cone, tree, node -> topBags[cone.origins[node]], cache, scope);
            return GateTables.run(program, new Allowance(Tuning.MAX_WORK, budget));
        }
    }

    @Override
    public double passes() {
        return 0;
    }

    @Override
    public @Nullable Compiled fromTables(
            BagProgram program, Weights weights, @Nullable RowWeights rows, Allowance allowance) {
        return null;
    }

    @Override
    public Compiled fromDdnnf(Compiled compiled, Weights weights, @Nullable RowWeights rows, Budget budget) {
        return compiled;
    }

    @Override
    public Compiled merge(Compiled earlier, Compiled later) {
        return later.nnf().elementCount() < earlier.nnf().elementCount() ? later : earlier;
    }
}
