package org.h2prob.lineage.internal.route.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.sums.ReachedTerms;
import org.h2prob.compiler.internal.sums.SumCircuit;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.jspecify.annotations.Nullable;

/** The answers of a network as the terms of a sum, such as the number of sites that stay connected. */
public final class NetworkSums {
    private static final int BYTES_PER_LINK = 64;

    private final int vertexCount;
    private final List<ReachedTerms.Link> links = new ArrayList<>();
    private final int[] vertexOfAnswer;
    private final double[] probabilities;

    private NetworkSums(Network network, Distribution facts) {
        vertexCount = network.vertexCount();
        vertexOfAnswer = new int[network.answerCount()];
        probabilities = facts.probabilities();
    }

    /**
     * Returns null unless each answer is one vertex being reached, all links lead both ways, and each is up if some
     * independent facts are.
     */
    public static @Nullable NetworkSums of(Network network, Distribution facts, Budget budget) {
        if (facts.blocks() != null || !network.needsProbe() || network.verdicts.flagCount != 1) {
            return null;
        }
        budget.reserve((long) BYTES_PER_LINK * network.itemCount());
        NetworkSums sums = new NetworkSums(network, facts);
        BitSet probed = new BitSet();
        IntVector conjuncts = new IntVector(budget);
        for (int item = 0; item < network.itemCount(); item++) {
            int tail = network.tail(item);
            int head = network.head(item);
            if (network.kind(item) == Network.Kind.PROBE
                    && network.condition(item) == Circuit.TRUE
                    && !probed.get(head)) {
                probed.set(head);
                sums.vertexOfAnswer[head] = tail;
                continue;
            }
            boolean isLink = network.kind(item) == Network.Kind.LINK
                    || (network.kind(item) == Network.Kind.ARC && tail == Network.SOURCE);
            int[] literals = isLink ? factsOf(network.conditions, network.condition(item), conjuncts) : null;
            if (literals == null) {
                return null;
            }
            if (tail != head) {
                sums.links.add(new ReachedTerms.Link(tail, head, literals));
            }
        }
        return probed.cardinality() == network.answerCount() ? sums : null;
    }

    /** Returns twice each fact of a conjunction, plus one if negated; or null if it is not one of different facts. */
    private static int @Nullable [] factsOf(ArcConditions conditions, int condition, IntVector conjuncts) {
        conditions.conjuncts(condition, conjuncts);
        int[] literals = Arrays.copyOf(conjuncts.array(), conjuncts.size());
        if (!Arrays.stream(literals).allMatch(conditions::isFact)
                || Arrays.stream(literals).map(Circuit::node).distinct().count() < literals.length) {
            return null;
        }
        Arrays.setAll(literals, i -> 2 * conditions.factOf(literals[i]) + (literals[i] & 1));
        return literals;
    }

    /** Returns the circuit whose terms are some answers. */
    public SumCircuit terms(int[] answers, Budget budget) {
        int[] vertices =
                Arrays.stream(answers).map(answer -> vertexOfAnswer[answer]).toArray();
        return ReachedTerms.of(vertexCount, links, vertices, probabilities, budget);
    }
}
