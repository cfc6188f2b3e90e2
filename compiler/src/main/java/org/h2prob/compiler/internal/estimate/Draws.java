package org.h2prob.compiler.internal.estimate;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.parallel.Parallel;

/**
 * An endless series of experiments, 64 to a word, made ahead on several threads.
 *
 * <p>Each word has its own generator, seeded by its position, so it does not matter which thread makes it.
 */
final class Draws {
    /** The nodes to evaluate in one round: enough to pay for starting threads. */
    private static final int WORK_PER_ROUND = 1 << 20;

    private final Derivations derivations;
    private final long seed;
    private final Budget budget;
    private final List<KarpLuby> workers = new ArrayList<>();
    private long[] words = {};
    private int position;

    /** The number of words before those at hand. */
    private long before;

    Draws(Derivations derivations, long seed, Budget budget) {
        this.derivations = derivations;
        this.seed = seed;
        this.budget = budget;
        workers.add(new KarpLuby(derivations, budget));
    }

    long next() {
        if (position == words.length) {
            makeRound();
        }
        return words[position++];
    }

    private void makeRound() {
        int nodes = derivations.event().circuit().size();
        int full = budget.threads() * Math.max(1, WORK_PER_ROUND / Math.max(64, nodes));
        before += words.length;
        position = 0;
        // A round is small next to the words already used, so that little is made in vain.
        words = new long[(int) Math.min(Math.min(full, 1 << 16), 1 + before / 4)];
        int threads = (int)
                Math.min(Math.min(budget.threads(), words.length), 1 + 4L * words.length * nodes / WORK_PER_ROUND);
        long bytesPerWorker = Long.BYTES * (4L * nodes + derivations.wireCount());
        while (workers.size() < threads && budget.allows(2 * bytesPerWorker)) {
            workers.add(new KarpLuby(derivations, budget));
        }
        AtomicInteger next = new AtomicInteger();
        Parallel.run(Math.min(threads, workers.size()), budget, (thread, worker) -> {
            for (int i = next.getAndIncrement(); i < words.length; i = next.getAndIncrement()) {
                words[i] = workers.get(worker).run(new SplittableRandom(HashCommon.murmurHash3(seed + before + i)));
                if (i % 16 == 0) {
                    budget.check();
                }
            }
        });
    }
}
