package org.h2prob.compiler.internal.solve;

import java.util.List;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Placement;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.DataflowOrder;
import org.h2prob.compiler.internal.program.PlacedOrder;

/**
 * Runs Theorem 3.3 along an order that the circuit comes with: the decomposition that its route has handed on, or the
 * order in which its gates were made. Neither takes a search.
 */
final class GivenOrderSolver implements Solver {
    private static final String PLACED = "the route's decomposition";
    private static final String DATAFLOW = "the order of the gates";

    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        Cone cone = task.cone();
        Placement placement = task.circuit().placement();
        double soon = Tuning.SLICING_WORK_PER_WIRE * cone.wireCount();
        double share = placement == null ? 0 : placedShare(cone, placement);
        if (placement == null || share == 0) {
            return List.of(dataflow(task, soon));
        }
        double later = task.decompositionWork();
        return List.of(placed(task, placement, share < 0.5 ? later : soon), dataflow(task, share < 0.5 ? soon : later));
    }

    private static <R> Candidate<R> dataflow(Task<R> task, double work) {
        return new Candidate<>(() -> DATAFLOW, Cost.of(work), allowance -> {
            BagProgram program = DataflowOrder.slice(task.cone(), task.solvers().cache(), allowance.budget());
            return Attempt.prepared(new ProgramRun(program, DATAFLOW, Cost.NO_WIDTH).sparse(task));
        });
    }

    private static <R> Candidate<R> placed(Task<R> task, Placement placement, double work) {
        return new Candidate<>(() -> PLACED, Cost.of(work).atWidth(placement.width(), 0), allowance -> {
            BagProgram program =
                    PlacedOrder.slice(task.cone(), placement, task.solvers().cache(), allowance.budget());
            return Attempt.prepared(new ProgramRun(program, PLACED, placement.width()).sparse(task));
        });
    }

    /** Returns the share of a cone's gates that have a bag, or 0 if the decomposition is mostly about other cones. */
    private static double placedShare(Cone cone, Placement placement) {
        if (cone.isReadOnce() || placement.moveCount() > (long) Tuning.MAX_PLACED_MOVES_PER_WIRE * cone.wireCount()) {
            return 0;
        }
        int gates = 0;
        int placed = 0;
        for (int node = 0; node < cone.size; node++) {
            if (!cone.isLeaf(node)) {
                gates++;
                placed += placement.bagOf(cone.origins[node]) == Placement.NOWHERE ? 0 : 1;
            }
        }
        return (double) placed / gates;
    }
}
