package org.h2prob.lineage.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.route.network.Network;
import org.h2prob.lineage.internal.route.network.NetworkSolver;
import org.jspecify.annotations.Nullable;

/** One literal of a recursion's draft, in the worlds where a condition holds too, with the ways to ask something of it. */
final class RecursiveQuestion {
    private final Function<Budget, @Nullable Network> network;
    private final Supplier<Lineage> lineage;
    private @Nullable NetworkSolver solver;
private @Nullable Lineage built;

    /** Takes what reads it as a network, if it is one, and what builds its lineage. */
    RecursiveQuestion(Function<Budget, @Nullable Network> network, Supplier<Lineage> lineage) {
        this.network = network;
        this.lineage = lineage;
    }

    /** Returns its routes. Methods for the graph itself come first, and the lineage is built only if they fail. */
    <R> List<Candidate<R>> routes(Inquiry<R> inquiry) {
        return List.of(new Candidate<>(() -> "the graph of the recursion", Cost.of(0), allowance -> {
            List<Candidate<R>> routes = new ArrayList<>(inquiry.candidates(this, allowance.budget()));
            routes.add(new Candidate<>(
                    () -> "the lineage of the recursion",
                    Cost.of(routes.isEmpty() ? 0 : allowance.ceiling()),
                    own -> throughLineage(inquiry, own.budget())));
            return Attempt.prepared(routes);
        }));
    }

    @Nullable Network network(Budget scope) {
return network.apply(scope);
}

Lineage lineage() {
built = built == null ? lineage.get() : built;
return built;
}

List<Candidate<Bounds>> probability(Precision precision, Budget scope) { Network graph = network(scope);
        if (graph == null) {
            return List.of();
        }
        solver = new NetworkSolver(graph, precision, false);
        return solver.candidates();
    }

    private <R> Attempt<R> throughLineage(Inquiry<R> inquiry, Budget scope) {
        if (solver != null && solver.outdoesLineage()) {
            return Attempt.prepared(List.of());
        }
        Lineage whole = lineage();
        scope.stage("compiling");
        return Attempt.prepared(inquiry.candidates(whole, scope));
    }
}
