package org.h2prob.lineage.internal;

import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.route.network.NetworkSolver;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.jspecify.annotations.Nullable;

/** One answer of a recursive query, in the worlds where the evidence holds too, with the ways to ask something of it. */
final class RecursiveQuestion {
    private final RecursiveForms forms;
    private final int[] label;
    private final int condition;
    private final Budget result;
    private @Nullable NetworkSolver solver;
    private @Nullable Lineage lineage;

    /** Takes the budget that a lineage counts against. */
    RecursiveQuestion(RecursiveForms forms, int label, int condition, Budget result) {
        this.forms = forms;
        this.label = new int[] {label};
        this.condition = condition;
        this.result = result;
    }

    /** Returns its routes. Methods for the graph itself come first, and a lineage is built only if they fail. */
    <R> List<Candidate<R>> routes(Inquiry<R> inquiry) {
        return List.of(new Candidate<>(() -> "the graph of the recursion", Cost.of(0), allowance -> {
            List<Candidate<R>> routes = new ArrayList<>(inquiry.candidates(this, allowance.budget()));
            Cost late = Cost.of(routes.isEmpty() ? 0 : allowance.ceiling());
            routes.add(new Candidate<>(
                    () -> "the lineage of the recursion",
                    late,
                    own -> Attempt.prepared(lineages(inquiry, own.budget()))));
            return Attempt.prepared(routes);
        }));
    }

    @Nullable
    Network network(Budget scope) {
        return forms.network(label, condition, scope);
    }

    Lineage lineage() {
        lineage = lineage == null ? forms.alongGraph(label, condition, false, result) : lineage;
        return lineage;
    }

    List<Candidate<Bounds>> probability(Precision precision, Budget scope) {
        Network network = network(scope);
        if (network == null) {
            return List.of();
        }
        solver = new NetworkSolver(network, precision, false);
        return solver.candidates();
    }

    /** Under a limit on hops, the simple paths win where they are few, and the graph where it is narrow. */
    private <R> List<Candidate<R>> lineages(Inquiry<R> inquiry, Budget scope) {
        if (solver != null && solver.outdoesLineage()) {
            return List.of();
        }
        Lineage paths = forms.byPaths(label, condition, Tuning.MAX_PATH_WORK, result);
        if (paths == null) {
            return solvers(inquiry, lineage(), scope);
        }
        List<Candidate<R>> candidates = new ArrayList<>(solvers(inquiry, paths, scope));
        candidates.add(new Candidate<>(
                () -> "the graph with a copy for each number of hops",
                Cost.of(Tuning.WORK_BEFORE_RIVAL),
                own -> Attempt.prepared(solvers(inquiry, lineage(), own.budget()))));
        return candidates;
    }

    private static <R> List<Candidate<R>> solvers(Inquiry<R> inquiry, Lineage built, Budget scope) {
        scope.stage("compiling");
        return inquiry.candidates(built, scope);
    }
}
