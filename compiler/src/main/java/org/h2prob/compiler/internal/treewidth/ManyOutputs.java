package org.h2prob.compiler.internal.treewidth;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.parallel.Parallel;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities of many outputs of one circuit: from a shared pass if their cones overlap much, and otherwise each
 * from its own cone, which may be far narrower than the whole.
 *
 * <p>Cheap cones are spread over the threads. One that proves costly is set aside and then has all threads and memory
 * to itself. What happens to an output depends on nothing else, so results are the same on any number of threads.
 */
public final class ManyOutputs {
    private static final double CHEAP = 2e8;
    private static final int SLICE = 32;
    private static final int SAMPLES = 8;

    /** A shared pass costs about as much as weighing each node this many times. */
    private static final int SHARED_PASS_COST = 24;

    /** Weighing a node of a cone, in the units of {@link Limit}. */
    private static final int NODE_COST = 100;

    private static final int BYTES_PER_RESULT = 40;

    private final Outputs outputs;
    private final Weights weights;
    private final Limit limit;
    private final Budget budget;
    private final Extended[] results;
    private final @Nullable ConeWeigher[] workers;

    /** Takes over an output that is too wide, on the calling thread. It may throw. */
    public interface Fallback {
        Extended probability(int index, TooWideException refusal);
    }

    private ManyOutputs(Outputs outputs, Weights weights, Limit limit, Budget budget) {
        this.outputs = outputs;
        this.weights = weights;
        this.limit = limit;
        this.budget = budget;
        results = new Extended[outputs.literals().length];
        workers = new ConeWeigher[Parallel.workers(budget.threads())];
    }

    /** Returns the probability of each literal, however small. The limit holds for each. */
    public static Extended[] probabilities(
            Circuit circuit, int[] literals, Weights weights, Limit limit, Fallback fallback, Budget budget) {
        budget.stage("compiling");
        budget.reserve((long) BYTES_PER_RESULT * literals.length);
        try (Budget scope = budget.scope()) {
            Outputs outputs = new Outputs(circuit, literals).withoutCertainVariables(weights, scope);
            ManyOutputs run = new ManyOutputs(outputs, weights, limit, scope);
            try {
                Extended[] shared = run.trySharedPass();
                return shared == null ? run.oneByOne(fallback) : shared;
            } finally {
                Arrays.stream(run.workers).filter(Objects::nonNull).forEach(ConeWeigher::close);
            }
        }
    }

    private Extended @Nullable [] trySharedPass() {
        if (results.length <= SHARED_PASS_COST) {
            return null;
        }
        double nodes = 0;
        for (int i = 0; i < SAMPLES; i++) {
            int index = (int) ((2L * i + 1) * results.length / (2 * SAMPLES));
            nodes += (double) worker(0).measure(outputs.literals()[index]) * results.length / SAMPLES;
        }
        if (nodes <= (double) SHARED_PASS_COST * (outputs.circuit().size() + results.length)) {
            return null;
        }
        try {
            return SharedPass.probabilities(
                    outputs, weights, new Limit(Math.min(limit.work(), 8 * NODE_COST * nodes), false), budget);
        } catch (LimitExceededException tooWide) {
            return null;
        }
    }

    private Extended[] oneByOne(Fallback fallback) {
        Limit cheap = new Limit(Math.min(CHEAP, limit.work()), false);
        int slice = Math.max(1, Math.min(SLICE, results.length / SLICE));
        Map<Integer, LimitExceededException> setAside = new ConcurrentSkipListMap<>();
        for (int done = 0; done < results.length; ) {
            int first = done;
            AtomicInteger next = new AtomicInteger(first);
            int tasks = outputs.circuit().size() < 4096 && results.length < 256 ? 1 : workers.length;
            Parallel.run(tasks, budget, (worker, task) -> {
                // A refusal must not wait for all other outputs, so the first that is set aside ends the round.
                for (int from; setAside.isEmpty() && (from = next.getAndAdd(slice)) < results.length; ) {
                    for (int i = from; i < Math.min(results.length, from + slice); i++) {
                        tryCheaply(worker, i, cheap, setAside);
                    }
                    budget.advance(from, results.length);
                }
            });
            setAside.forEach((index, refusal) -> results[index] = finish(index, refusal, fallback));
            setAside.clear();
            done = next.get();
        }
        return results;
    }

    private void tryCheaply(int worker, int index, Limit cheap, Map<Integer, LimitExceededException> setAside) {
        try {
            results[index] =
                    worker(worker).weigh(outputs.literals()[index], cheap).holds();
        } catch (LimitExceededException refusal) {
            setAside.put(index, refusal);
        }
    }

    private Extended finish(int index, LimitExceededException first, Fallback fallback) {
        if (first instanceof TooWideException refusal && limit.work() <= CHEAP) {
            return fallback.probability(index, refusal);
        }
        try {
            return worker(0).weigh(outputs.literals()[index], limit).holds();
        } catch (TooWideException refusal) {
            return fallback.probability(index, refusal);
        }
    }

    private ConeWeigher worker(int index) {
        ConeWeigher worker = workers[index];
        if (worker == null) {
            worker = new ConeWeigher(outputs.circuit(), weights, true, budget);
            workers[index] = worker;
        }
        return worker;
    }
}
