package org.h2prob.compiler.internal.solve;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Parallel;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities of many outputs of one circuit: from a shared pass if their cones overlap much, and otherwise each
 * from its own cone, which may be far narrower than the whole.
 *
 * <p>Cheap cones are spread over the threads. One that proves costly is set aside, and then has all threads and all
 * memory to itself. Results are the same on any number of threads.
 */
public final class EachOutput implements AutoCloseable {
    /** The most outputs that a thread takes at a time. */
    private static final int SLICE = 32;

    /** The cones that are measured to estimate the size of all. */
    private static final int SAMPLES = 8;

    /** The cones that are measured to find a large one, once an output has proved costly. */
    private static final int SAMPLES_FOR_LARGEST = 64;

    private static final int NONE = -1;

    private final WeightedCircuit circuit;
    private final Precision precision;
    private final List<Solver> methods;
    private final Limits limits;
    private final Budget budget;
    private final Budget scope;
    private final Map<Integer, Solvers<Bounds>> workers = new ConcurrentHashMap<>();

    /** The work that each output has taken. */
    private final double[] works;

    /** Takes over an output that is not cheap, on the calling thread. It may throw. */
    public interface Costly {
        Outcome<Bounds> solve(int output, Outcome<Bounds> cheap);

        /** Returns a way that suits this output and all after it better than the solvers do, or null. */
        default @Nullable IntFunction<Outcome<Bounds>> takeOver(int output) {
            return null;
        }
    }

    /** The limits hold for each output. If they have a deadline, all outputs get what bounds they can by then. */
    public EachOutput(
            WeightedCircuit circuit, Precision precision, List<Solver> methods, Limits limits, Budget budget) {
        this.precision = precision;
        this.methods = methods;
        this.limits = limits;
        this.budget = budget;
        scope = budget.scope();
        works = scope.doubles(circuit.outputs().length);
        this.circuit = circuit.withoutCertainVariables(scope);
    }

    /** Returns the ways to all probabilities. They keep to the limits themselves. */
    public List<Candidate<BoundsArray>> candidates(Costly costly, Explanation explanation) {
        budget.stage("compiling");
        double alone =
                works.length < Tuning.MIN_ANSWERS_FOR_SHARED_PASS ? 0 : Tuning.CONE_WORK_PER_NODE * sampleNodes();
        double together = Tuning.SHARED_PASS_WORK_PER_NODE * (circuit.circuit().size() + works.length);
        Candidate<BoundsArray> each = Candidate.of(
                "each answer from its own lineage",
                alone,
                allowance -> limits.deadline() == Allowance.NO_DEADLINE ? oneByOne(costly) : widestFirst());
        if (together >= alone || !methods.containsAll(Solver.TABLES)) {
            return List.of(each);
        }
        // A shared pass has nothing to show if a deadline stops it, so it must leave time for the other way.
        double most = limits.deadline() == Allowance.NO_DEADLINE
                ? limits.work()
                : limits.work() / (Tuning.MAX_WORK_PER_NANOSECOND * Tuning.TRIAL_GROWTH);
        Limits shared = limits.upTo(Math.min(most, Tuning.OVERRUN * Tuning.PASSES_FOR_DERIVATIVES * alone));
        return List.of(each, Candidate.of("all answers from one shared pass", together, allowance -> {
            Extended[] values = SharedPass.ofOutputs(circuit, shared, explanation, allowance.budget());
            BoundsArray results = new BoundsArray(values.length, budget);
            IntStream.range(0, values.length).forEach(output -> results.set(output, Bounds.ofValue(values[output])));
            return results;
        }));
    }

    /** Solves one output, on the calling thread. */
    public Outcome<Bounds> solve(int output, Limits own, Explanation explanation) {
        return worker(0).solve(circuit, output, own, explanation);
    }

    /** Returns whether an output is true in every world by its form alone. */
    public boolean isCertain(int output) {
        return circuit.outputs()[output] == Circuit.TRUE;
    }

    /** Returns the output that has taken the most work, or a negative number if none was solved on its own. */
    public int hardest() {
        int hardest = -1;
        for (int output = 0; output < works.length; output++) {
            hardest = works[output] > (hardest < 0 ? 0 : works[hardest]) ? output : hardest;
        }
        return hardest;
    }

    /** Estimates the sum of the sizes of all cones. */
    private double sampleNodes() {
        double nodes = 0;
        for (int i = 0; i < SAMPLES; i++) {
            int output = circuit.outputs()[(int) ((2L * i + 1) * works.length / (2 * SAMPLES))];
            nodes += (double) worker(0).extractor(circuit.circuit()).measure(output) * works.length / SAMPLES;
        }
        return nodes;
    }

    private BoundsArray widestFirst() {
        BoundsArray results = new BoundsArray(works.length, budget);
        double nodes = circuit.circuit().size() / Math.max(1.0, works.length);
        Refinement.run(
                results,
                precision,
                Tuning.MIN_ALLOWANCE + Tuning.WORK_BEFORE_ESTIMATE_PER_NODE * nodes,
                limits.deadline(),
                (thread, output, own) -> worker(thread).solve(circuit, output, own, Explanation.UNREAD),
                budget);
        return results;
    }

    private BoundsArray oneByOne(Costly costly) {
        BoundsArray results = new BoundsArray(works.length, budget);
        Limits cheap = limits.work() < Tuning.MAX_WORK
                ? limits
                : new Limits(Tuning.MAX_WORK_BESIDE_OTHERS, Tuning.MAX_TRIAL_BESIDE_OTHERS, limits.deadline());
        // The first slices are short, since a thread finishes its slice even if all outputs prove costly.
        IntUnaryOperator endOfSlice = from -> from + Math.max(1, Math.min(SLICE, Math.min(from, works.length) / SLICE));
        boolean isSmall =
                circuit.circuit().size() < Tuning.MIN_PARALLEL_NODES && works.length < Tuning.MIN_PARALLEL_ANSWERS;
        SortedMap<Integer, Outcome<Bounds>> setAside = new ConcurrentSkipListMap<>();
        AtomicInteger next = new AtomicInteger();
        int largest = NONE;
        while (next.get() < works.length) {
            int done = largest;
            Parallel.run(isSmall ? 1 : Parallel.workers(budget.threads()), budget, (worker, task) -> {
                Solvers<Bounds> solvers = worker(worker);
                // A refusal must not wait for all other outputs, so the first that is set aside ends the round.
                for (int from; setAside.isEmpty() && (from = next.getAndUpdate(endOfSlice)) < works.length; ) {
                    for (int output = from; output < Math.min(works.length, endOfSlice.applyAsInt(from)); output++) {
                        if (output == done) {
                            continue;
                        }
                        Outcome<Bounds> outcome = solvers.solve(circuit, output, cheap, Explanation.UNREAD);
                        note(output, outcome, results);
                        if (!outcome.isMet()) {
                            setAside.put(output, outcome);
                        }
                    }
                    budget.advance(from, works.length);
                }
            });
            IntFunction<Outcome<Bounds>> other = setAside.isEmpty() ? null : costly.takeOver(setAside.firstKey());
            if (other != null) {
                // Some later outputs are solved already, but which ones depends on the threads.
                for (int output = setAside.firstKey(); output < works.length; output++) {
                    note(output, other.apply(output), results);
                    budget.advance(output, works.length);
                }
                works[setAside.firstKey()] = Double.MAX_VALUE;
                break;
            }
            if (largest == NONE && !setAside.isEmpty()) {
                // If any output is hopeless, it is likely to be the largest. Its refusal then spares the work on all
                // others.
                largest = largestOfSample(setAside.firstKey());
                setAside.remove(largest);
                finish(largest, solve(largest, cheap, Explanation.UNREAD), costly, results);
            }
            setAside.forEach((output, outcome) -> finish(output, outcome, costly, results));
            setAside.clear();
        }
        return results;
    }

    /** Returns the output with the largest cone, among one and a sample of those after it. */
    private int largestOfSample(int first) {
        int largest = first;
        long most = -1;
        for (int output = first; output < works.length; output += 1 + (works.length - first) / SAMPLES_FOR_LARGEST) {
            long nodes = worker(0).extractor(circuit.circuit()).measure(circuit.outputs()[output]);
            largest = nodes > most ? output : largest;
            most = Math.max(most, nodes);
        }
        return largest;
    }

    private void finish(int output, Outcome<Bounds> cheap, Costly costly, BoundsArray results) {
        // If this ends in a refusal, it is the hardest.
        works[output] = Double.MAX_VALUE;
        note(output, cheap.isMet() ? cheap : costly.solve(output, cheap), results);
    }

    private void note(int output, Outcome<Bounds> outcome, BoundsArray results) {
        works[output] = 1 + outcome.work();
        Bounds best = outcome.best();
        if (best != null) {
            results.set(output, best);
        }
    }

    private Solvers<Bounds> worker(int index) {
        return workers.computeIfAbsent(index, key -> new Solvers<>(precision, methods, budget));
    }

    @Override
    public void close() {
        workers.values().forEach(Solvers::close);
        scope.close();
    }
}
