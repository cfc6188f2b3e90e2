package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * The forward algorithm of hidden Markov models, and for many answers the backward one too (Rabiner, "A Tutorial on Hidden Markov Models and
 * Selected Applications in Speech Recognition").
 *
 * <p>It goes through the {@link Stages} of an acyclic network. A state is the flags that are up and the <em>live</em> vertices: those that
 * have been reached, and whose stage is still to come. Where blocks make each step a choice of one arc, one vertex is live, so there are as many
 * states as vertices. A query and its evidence that follow the same chain have one each, and move together.
 */
final class ForwardAlgorithm {
    private static final int BYTES_PER_NUMBER = 40;

    private final Network network;
    private final Stages stages;
    private final Budget budget;

    /** Each state is its flags, then its live vertices in ascending order. */
    private final SequenceTable states;

    /** The probability of coming to each state. */
    private final List<Extended> forward = new ArrayList<>();

    /** For each stage, and one more for the end, the last state that waits for it, plus one. Each state has the one before. */
    private final int[] waiting;

    private final IntVector earlier;

    /** For many answers, all moves between states, and for each probe that exists in one, the move and the answer. */
    private final PairVector moves;

    private final List<Extended> moveProbabilities = new ArrayList<>();
    private final PairVector hits;

    /** The state that is being left, and its live vertices of later stages. */
    private int from;

    private final IntArrayList staying = new IntArrayList();
    private final IntVector next;

    private ForwardAlgorithm(Network network, Stages stages, Budget budget) {
        this.network = network;
        this.stages = stages;
        this.budget = budget;
        states = new SequenceTable(budget);
        waiting = budget.ints(stages.count() + 1L);
        earlier = new IntVector(budget);
        moves = new PairVector(budget);
        hits = new PairVector(budget);
        next = new IntVector(budget);
    }

    /** Takes a network in which each answer has one probe, and fails unless that probe raises its flag. */
    static BoundsArray solve(Network network, Stages stages, Allowance allowance) {
        ForwardAlgorithm algorithm = new ForwardAlgorithm(network, stages, allowance.budget());
        algorithm.run(new JointOutcomes(network, allowance, algorithm::move));
        return network.answerCount() == 0 ? algorithm.probability() : algorithm.answers();
    }

    private void run(JointOutcomes outcomes) {
        next.add(0);
        next.add(network.vertexCount());
        arrive(Extended.ONE);
        IntArrayList items = new IntArrayList();
        for (int stage = 0; stage < stages.count(); stage++) {
            for (from = waiting[stage] - 1; from >= 0; from = earlier.get(from) - 1) {
                items.clear();
                staying.clear();
                for (int i = 1; i < states.length(from); i++) {
                    int vertex = states.get(from, i);
                    if (stages.ofVertex()[vertex] == stage) {
                        Buckets leaving = stages.items();
                        items.addElements(
                                items.size(),
                                leaving.rows(),
                                leaving.start(vertex),
                                leaving.end(vertex) - leaving.start(vertex));
                    } else {
                        staying.add(vertex);
                    }
                }
                outcomes.list(items);
            }
        }
    }

    private void move(IntList items, Extended probability) {
        next.clear();
        next.add(states.get(from, 0));
        for (int i = 0; i < staying.size(); i++) {
            next.add(staying.getInt(i));
        }
        for (int i = 0; i < items.size(); i++) {
            int item = items.getInt(i);
            switch (network.kind(item)) {
                case ARC, LINK -> next.add(network.head(item));
                case MARK -> next.set(0, next.get(0) | network.flagBit(item));
                case PROBE -> hits.add(moves.size(), network.head(item));
            }
        }
        next.sortDistinct(1);
        if (next.size() - 1 > Tuning.MAX_LIVE_VERTICES) {
            throw new Allowance.Exhausted(Double.POSITIVE_INFINITY);
        }
        int to = arrive(forward.get(from).times(probability));
        if (network.answerCount() > 0) {
            budget.reserve(BYTES_PER_NUMBER);
            moves.add(from, to);
            moveProbabilities.add(probability);
        }
    }

    /** Adds to the probability of the next state, and returns its number. */
    private int arrive(Extended probability) {
        int state = states.intern(next);
        if (state < forward.size()) {
            forward.set(state, forward.get(state).plus(probability));
            return state;
        }
        budget.reserve(2L * BYTES_PER_NUMBER);
        forward.add(probability);
        int stage = stages.count();
        for (int i = 1; i < next.size(); i++) {
            stage = Math.min(stage, stages.ofVertex()[next.get(i)]);
        }
        earlier.add(waiting[stage]);
        waiting[stage] = state + 1;
        return state;
    }

    private IntStream finalStates() {
        return IntStream.iterate(waiting[stages.count()] - 1, state -> state >= 0, state -> earlier.get(state) - 1);
    }

    private BoundsArray probability() {
        Extended[] masses = {Extended.ZERO, Extended.ZERO, Extended.ZERO};
        finalStates().forEach(state -> {
            int verdict = network.verdicts.of(states.get(state, 0), 0);
            masses[verdict] = masses[verdict].plus(forward.get(state));
        });
        BoundsArray result = new BoundsArray(1, budget);
        result.set(0, new Bounds(masses[Verdicts.HOLDS], masses[Verdicts.FAILS], Extended.ZERO));
        return result;
    }

    private BoundsArray answers() {
        // The probability that the question holds from each state on, if the answer's flag is up.
        Extended[] backward = new Extended[forward.size()];
        Arrays.fill(backward, Extended.ZERO);
        finalStates()
                .filter(state -> network.verdicts.holds(states.get(state, 0) | (1 << network.probeFlag())))
                .forEach(state -> backward[state] = Extended.ONE);
        Extended[] sums = new Extended[network.answerCount()];
        Arrays.fill(sums, Extended.ZERO);
        int hit = hits.size() - 1;
        for (int move = moves.size() - 1; move >= 0; move--) {
            int origin = moves.first(move);
            Extended onwards = moveProbabilities.get(move).times(backward[moves.second(move)]);
            backward[origin] = backward[origin].plus(onwards);
            for (; hit >= 0 && hits.first(hit) == move; hit--) {
                sums[hits.second(hit)] =
                        sums[hits.second(hit)].plus(forward.get(origin).times(onwards));
            }
            budget.tick(move);
        }
        BoundsArray results = new BoundsArray(sums.length, budget);
        IntStream.range(0, sums.length).forEach(answer -> results.set(answer, Bounds.ofValue(sums[answer])));
        return results;
    }
}
