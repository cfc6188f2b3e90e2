package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Incidence;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * Finds answers that no world has, which dropping states could never show: they would keep a gap and no probability to measure it by.
 *
 * <p>It searches from the source, and avoids facts of probability 0 and whatever the question rules out, as evidence that a link is down or that a
 * node is cut off does.
 */
final class ImpossibleAnswers {
    private final Network network;
    private final IntSet falseLiterals = new IntOpenHashSet();
    private final IntVector conjuncts;

    private ImpossibleAnswers(Network network, Budget budget) {
        this.network = network;
        conjuncts = new IntVector(budget);
    }

    static BitSet of(Network network, Budget budget) {
        try (Budget scope = budget.scope()) {
            return new ImpossibleAnswers(network, scope).find(new Incidence(network, scope), scope);
        }
    }

    private BitSet find(Incidence incidence, Budget scope) {
        BitSet reached = search(incidence, ruledOut(), scope);
        int mayRise = network.verdicts.missed;
        BitSet probed = new BitSet();
        for (int item = 0; item < network.itemCount(); item++) {
            if (!network.isEdge(item) && reached.get(incidence.tail(item)) && isPossible(item)) {
                if (network.kind(item) == Network.Kind.PROBE) {
                    probed.set(network.head(item));
                } else {
                    mayRise |= network.flagBit(item);
                }
            }
        }
        BitSet impossible = new BitSet();
        impossible.set(0, network.resultCount(), network.verdicts.of(0, mayRise) == Verdicts.FAILS);
        impossible.andNot(probed);
        return impossible;
    }

    /** Notes the literals that make the question fail, and returns the vertices that do if they are reached. */
    private BitSet ruledOut() {
        int all = (1 << network.verdicts.flagCount) - 1;
        BitSet vertices = new BitSet();
        for (int item = 0; item < network.itemCount(); item++) {
            if (network.kind(item) == Network.Kind.MARK
                    && network.verdicts.of(network.flagBit(item), all) == Verdicts.FAILS) {
                if (network.tail(item) == Network.SOURCE) {
                    falseLiterals.add(network.condition(item));
                } else if (network.condition(item) == Circuit.TRUE
                        && (network.verdicts.missed & network.flagBit(item)) == 0) {
                    vertices.set(network.tail(item));
                }
            }
        }
        return vertices;
    }

    private BitSet search(Incidence incidence, BitSet avoided, Budget scope) {
        BitSet reached = new BitSet();
        IntVector stack = new IntVector(scope);
        reached.set(incidence.source);
        stack.add(incidence.source);
        while (!stack.isEmpty()) {
            int vertex = stack.pop();
            for (int i = incidence.start(vertex); i < incidence.end(vertex); i++) {
                if (incidence.leads(i, true)
                        && !reached.get(incidence.other(i))
                        && !avoided.get(incidence.other(i))
                        && isPossible(incidence.item(i))) {
                    reached.set(incidence.other(i));
                    stack.add(incidence.other(i));
                }
                scope.tick(i);
            }
        }
        return reached;
    }

    private boolean isPossible(int item) {
        ArcConditions conditions = network.conditions;
        conditions.conjuncts(network.condition(item), conjuncts);
        return Arrays.stream(conjuncts.array(), 0, conjuncts.size())
                .noneMatch(literal -> falseLiterals.contains(literal)
                        || (conditions.isFact(literal) && conditions.probability(literal) == 0));
    }
}
