package org.h2prob.compiler.internal.estimate;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Parallel;

/**
 * An endless series of runs of an experiment, 64 at a time, made ahead on several threads.
 *
 * <p>Each 64 have their own generator, seeded by their position, so it does not matter which thread makes them.
 */
final class Draws {
    /** The nodes to evaluate in one round: enough to pay for waking threads. */
    private static final int WORK_PER_ROUND = 1 << 20;

    private static final int BYTES_PER_NODE = 64;

    private final Supplier<Experiment> experiments;
    private final int outcomeCount;
    private final long nodes;
    private final long seed;
    private final Budget budget;
    private final List<Experiment> workers = new ArrayList<>();
    private long[] words = {};
    private int position = -1;
    private int roundSize;

    /** The number of positions before those at hand. */
    private long before;

    /** Takes an experiment that costs about as much as a circuit of {@code nodes} nodes. */
    Draws(Supplier<Experiment> experiments, int outcomeCount, long nodes, long seed, Budget budget) {
        this.experiments = experiments;
        this.outcomeCount = outcomeCount;
        this.nodes = Math.max(Math.max(Long.SIZE, outcomeCount), nodes);
        this.seed = seed;
        this.budget = budget;
        workers.add(experiments.get());
    }

    static Draws of(Derivations derivations, long seed, Budget budget) {
        SampledCircuit event = derivations.event();
        RandomWorlds worlds = new RandomWorlds(event.groups().length, event.probabilities(), event.groups(), budget);
        return new Draws(
                () -> new KarpLuby(derivations, worlds, budget),
                1,
                event.circuit().size(),
                seed,
                budget);
    }

    /** Moves on to the next 64 runs, and returns their first outcome. */
    long next() {
        if (++position == roundSize) {
            makeRound();
        }
        return outcome(0);
    }

    long outcome(int index) {
        return words[position * outcomeCount + index];
    }

    private void makeRound() {
        long full = budget.threads() * Math.max(1, WORK_PER_ROUND / nodes);
        before += roundSize;
        position = 0;
        // A round is small next to the runs already used, so that little is made in vain.
        roundSize = (int) Math.min(Math.min(full, 1 << 16), 1 + before / 4);
        words = budget.grow(words, (long) roundSize * outcomeCount);
        int threads =
                (int) Math.min(Math.min(budget.threads(), roundSize), 1 + 4L * roundSize * nodes / WORK_PER_ROUND);
        while (workers.size() < threads && budget.allows(2 * BYTES_PER_NODE * nodes)) {
            workers.add(experiments.get());
        }
        AtomicInteger next = new AtomicInteger();
        Parallel.run(Math.min(threads, workers.size()), budget, (thread, worker) -> {
            for (int i = next.getAndIncrement(); i < roundSize; i = next.getAndIncrement()) {
                SplittableRandom random = new SplittableRandom(HashCommon.murmurHash3(seed + before + i));
                workers.get(worker).run(random, words, i * outcomeCount);
                if (i % 16 == 0) {
                    budget.check();
                }
            }
        });
    }
}
