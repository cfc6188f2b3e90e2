package org.h2prob.lineage.internal;

import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Solvers;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.route.instance.Provenance;
import org.jspecify.annotations.Nullable;

/** Asks for a probability. */
final class ProbabilityInquiry implements Inquiry<Bounds>, AutoCloseable {
    private final Precision precision;
    private final Solvers<Bounds> solvers;

    ProbabilityInquiry(Precision precision, Method method, Budget budget) {
        this.precision = precision;
        solvers = new Solvers<>(precision, method.solvers(), budget);
    }

    /** Returns whether a lineage holds in some possible world. One that is too hard to decide counts as possible. */
    static boolean isPossible(Lineage lineage, Budget budget) {
        try (Budget scope = budget.scope();
                ProbabilityInquiry inquiry = new ProbabilityInquiry(Precision.RATIO, Method.BY_COST, scope)) {
            Outcome<Bounds> outcome = Planner.run(
                    inquiry.candidates(lineage, scope),
                    inquiry,
                    Limits.STANDARD.upTo(Tuning.SHARED_WORK_BEFORE_ESTIMATES),
                    Explanation.UNREAD,
                    scope);
            return !outcome.isMet() || !outcome.orElseThrow().holds().isZero();
        }
    }

    @Override
    public List<Candidate<Bounds>> candidates(Lineage lineage, Budget scope) {
        return solvers.candidates(BlockEncoding.encode(lineage, scope).withoutCertainVariables(scope), 0, scope);
    }

    @Override
    public List<Candidate<Bounds>> candidates(RecursiveQuestion question, Budget scope) {
        return question.probability(precision, scope);
    }

    @Override
    public @Nullable Candidate<Bounds> candidate(
            Provenance provenance, boolean negated, Distribution distribution, Budget scope) {
        if (!provenance.hasProgram() || distribution.blocks() != null) {
            return null;
        }
        BagProgram program = provenance.program(distribution.factCount(), negated, solvers.cache(), scope);
        return solvers.candidate(
                program,
                "the data's decomposition",
                provenance.width(),
                Weights.ofProbabilities(distribution.probabilities(), scope));
    }

    @Override
    public boolean isMet(Bounds bounds) {
        return precision.isMet(bounds);
    }

    @Override
    public Bounds merge(Bounds earlier, Bounds later) {
        return precision.merge(earlier, later);
    }

    @Override
    public String describe(Bounds bounds) {
        return precision.describe(bounds);
    }

    @Override
    public void close() {
        solvers.close();
    }
}
