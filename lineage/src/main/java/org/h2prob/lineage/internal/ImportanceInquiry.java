package org.h2prob.lineage.internal;

import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.lineage.internal.route.network.frontier.NetworkImportance;
import org.h2prob.lineage.internal.route.network.model.Network;

/** Asks for the importance of each row, which the graph of a recursion can give without a solver. */
final class ImportanceInquiry implements Inquiry<WorldInquiry.Result<Importance>> {
    private final WorldInquiry<Importance> ofLineage;
    private final Budget budget;

    ImportanceInquiry(WorldInquiry<Importance> ofLineage, Budget budget) {
        this.ofLineage = ofLineage;
        this.budget = budget;
    }

    @Override
    public List<Candidate<WorldInquiry.Result<Importance>>> candidates(Lineage lineage, Budget scope) {
        return ofLineage.candidates(lineage, scope);
    }

    @Override
    public List<Candidate<WorldInquiry.Result<Importance>>> candidates(RecursiveQuestion question, Budget scope) {
        Network network = question.network(scope);
        if (network == null || network.isAcyclic()) {
            return List.of();
        }
        OneHot encoding = OneHot.of(question.lineage(), budget);
        return Candidate.map(
                NetworkImportance.candidates(network, encoding.rows(), scope),
                importance -> new WorldInquiry.Result<>(encoding, importance));
    }
}
