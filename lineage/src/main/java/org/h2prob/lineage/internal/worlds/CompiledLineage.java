package org.h2prob.lineage.internal.worlds;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.RowSet;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.circuit.WorldWeigher;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.questions.BestModels;
import org.h2prob.compiler.internal.questions.Cursor;
import org.h2prob.compiler.internal.questions.Enumeration;
import org.h2prob.compiler.internal.questions.ExactCount;
import org.h2prob.compiler.internal.questions.Sampling;
import org.h2prob.compiler.internal.questions.Shapley;
import org.h2prob.compiler.internal.questions.Smoothing;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.solve.BestWorldQuestion;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.ImportanceQuestion;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Question;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.compiler.internal.solve.Solvers;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.method.Refusals;
import org.jspecify.annotations.Nullable;

/**
 * A lineage whose facts are known, with the questions about its worlds. Its d-SDNNF is recorded when a question first
 * needs it, and answers all questions from then on. Until then they go to the planner. Thread-safe.
 *
 * <p>Streams are lazy, and use their budget for as long as they are read.
 */
public final class CompiledLineage {
    private final OneHot encoding;
    private final BitSet facts;
    private final int[] factRows;
    private final boolean monotone;
    private final Method method;
    private final @Nullable Importance knownImportance;

    /** Shared with the copies that have other probabilities. Threads that race to record it get equal results. */
    private final AtomicReference<@Nullable Recorded> recorded;

    /** A circuit as it was made, and in smooth form. */
    private record Recorded(Compiled plain, Compiled smooth) {
        static Recorded of(Compiled compiled, Budget budget) {
            return new Recorded(compiled.keptIn(budget), Smoothing.of(compiled, budget));
        }
    }

    private CompiledLineage(
            OneHot encoding,
            BitSet facts,
            boolean monotone,
            Method method,
            @Nullable Importance importance,
            AtomicReference<@Nullable Recorded> recorded) {
        this.encoding = encoding;
        this.facts = facts;
        this.factRows = facts.stream().toArray();
        this.monotone = monotone;
        this.method = method;
        this.knownImportance = importance;
        this.recorded = recorded;
    }

    /**
     * Finds the facts of a lineage: from its d-SDNNF if that is quick to record, and else without.
     *
     * @param monotone whether the query is without negation
     */
    public static CompiledLineage of(OneHot encoding, boolean monotone, Method method, Budget budget) {
        Limits early =
                method == Method.CLAUSES ? Limits.STANDARD : Limits.STANDARD.upTo(Tuning.WORK_FOR_EARLY_RECORDING);
        Outcome<Compiled> circuit =
                Solvers.solve(Recording.QUESTION, method.solvers(), encoding.weighted(), early, budget);
        return circuit.isMet()
                ? recorded(encoding, circuit.orElseThrow(), monotone, method, budget)
                : analysed(
                        encoding,
                        ask(ImportanceQuestion.QUESTION, encoding.weighted(), method, budget),
                        monotone,
                        method,
                        budget);
    }

    /** Records the d-SDNNF of a lineage, and finds its facts there. */
    public static CompiledLineage record(OneHot encoding, boolean monotone, Method method, Budget budget) {
        return recorded(
                encoding, ask(Recording.QUESTION, encoding.weighted(), method, budget), monotone, method, budget);
    }

    public static CompiledLineage recorded(
            OneHot encoding, Compiled circuit, boolean monotone, Method method, Budget budget) {
        Recorded recorded = Recorded.of(circuit, budget);
        BitSet facts = ImportanceQuestion.facts(recorded.smooth, encoding.rows(), budget);
        OneHot reduced = encoding.with(encoding.rows().withOnly(facts, budget));
        return new CompiledLineage(reduced, facts, monotone, method, null, new AtomicReference<>(recorded));
    }

    public static CompiledLineage analysed(
            OneHot encoding, Importance importance, boolean monotone, Method method, Budget budget) {
        budget.reserve(2L * Double.BYTES * importance.posteriors().length);
        OneHot reduced = encoding.with(encoding.rows().withOnly(importance.facts(), budget));
        return new CompiledLineage(reduced, importance.facts(), monotone, method, importance, new AtomicReference<>());
    }

    /** Returns the lineage, in which the rows that are not facts have probability 0. */
    public OneHot encoding() {
        return encoding;
    }

    public boolean isMonotone() {
        return monotone;
    }

    public boolean isRecorded() {
        return recorded.get() != null;
    }

    public Ddnnf circuit(Budget budget) {
        Compiled plain = recording(budget).plain;
        return Wrapping.ddnnf(plain.nnf(), plain.vtree());
    }

    /** Returns the rows that can change whether the query holds, in ascending order. The caller does not change them. */
    public int[] facts() {
        return factRows;
    }

    /**
     * Returns the same circuit with another probability for one fact.
     *
     * @throws IllegalArgumentException if that is no probability, or takes a block over 1
     */
    public CompiledLineage withProbability(int fact, double probability, Budget budget) {
        RowWeights changed = encoding.rows().with(fact, probability, budget);
        return new CompiledLineage(encoding.with(changed), facts, monotone, method, null, recorded);
    }

    public Bounds probability(Precision precision, Budget budget) {
        Recorded circuit = recorded.get();
        if (circuit != null && encoding.rows().isUnconstrained() && circuit.plain.negation() != Compiled.NO_NEGATION) {
            return precision.fromDdnnf(circuit.plain, weights(), null, budget);
        }
        // With blocks, the circuit's negation has assignments that are no worlds.
        Extended holds = circuit == null ? null : WeightedCount.of(circuit.smooth.nnf(), weights(), budget);
        if (holds != null && (!precision.needsComplement() || holds.doubleValue() <= 0.5)) {
            return Bounds.ofValue(holds);
        }
        try (Budget scope = budget.scope()) {
            return ask(
                    precision,
                    BlockEncoding.encode(encoding.asLineage(scope), scope).withoutCertainVariables(scope),
                    Method.BY_COST,
                    scope);
        }
    }

    /** Returns the number of worlds of probability above 0 in which the query holds. */
    public BigInteger count(Budget budget) {
        return ExactCount.ofPossibleModels(smooth(budget), weights(), budget);
    }

    /** Returns {@link #count} to the precision of a double, in linear time. */
    public Extended roundedCount(Budget budget) {
        try (Budget scope = budget.scope()) {
            int count = weights().present().length;
            Weights possible = new Weights(scope.doubles(count), scope.doubles(count));
            Arrays.setAll(possible.present(), variable -> Math.signum(weights().present()[variable]));
            Arrays.setAll(possible.absent(), variable -> Math.signum(weights().absent()[variable]));
            return WeightedCount.of(smooth(budget), possible, scope);
        }
    }

    public Stream<RowSet> worlds(Budget budget) {
        return worldsOf(
                new Enumeration(smooth(budget), weights(), encoding.rows().count(), budget));
    }

    /** The first of these needs no d-SDNNF. */
    public Stream<RowSet> topWorlds(Budget budget) {
        Cursor models = isRecorded() ? new BestModels(smooth(budget), weights(), budget) : bestFirst(budget);
        return worldsOf(models).map(RowSet.descending());
    }

    /** Returns draws from the worlds. They come sooner if about as many are taken as expected, and are the same anyway. */
    public Stream<RowSet> samples(long seed, long expected, Budget budget) {
        return worldsOf(new Sampling(smooth(budget), weights(), seed, expected, budget));
    }

    public Importance importance(Budget budget) {
        Recorded circuit = recorded.get();
        Importance found = knownImportance != null
                ? knownImportance
                : circuit == null
                        ? ask(ImportanceQuestion.QUESTION, encoding.weighted(), method, budget)
                        : ImportanceQuestion.of(circuit.smooth, facts, encoding.rows(), budget);
        double[] influences = budget.doubles(found.influences().length);
        Arrays.setAll(influences, row -> Math.max(monotone ? 0 : -1, Math.min(1, found.influences()[row])));
        return new Importance(facts, found.posteriors(), influences);
    }

    /** Returns the Shapley value of each row. No row may be in a block. */
    public double[] shapleyValues(Budget budget) {
        requireIndependence(encoding);
        return Shapley.values(smooth(budget), encoding.rows().priors(), budget);
    }

    /** Refuses Shapley values, which treat every set of rows as a coalition, if a row is in a block. */
    public static void requireIndependence(OneHot encoding) {
        if (encoding.exclusive()) {
            throw new UnsupportedQuestionException("Shapley values are defined only for independent rows, and the query"
                    + " reads rows that were declared exclusive. Their influences are defined");
        }
    }

    private Cursor bestFirst(Budget budget) {
        int[] best = ask(BestWorldQuestion.QUESTION, encoding.weighted(), method, budget)
                .orElse(null);
        return new Cursor() {
            private boolean hasStarted;
            private @Nullable Cursor all;

            @Override
            public int @Nullable [] next() {
                if (best == null || !hasStarted) {
                    hasStarted = true;
                    return best == null ? null : best.clone();
                }
                if (all == null) {
                    all = new BestModels(smooth(budget), weights(), budget);
                }
                int[] model = all.next();
                return Arrays.equals(model, best) ? all.next() : model;
            }
        };
    }

    private Nnf smooth(Budget budget) {
        return recording(budget).smooth.nnf();
    }

    private Recorded recording(Budget budget) {
        Recorded circuit = recorded.get();
        if (circuit == null) {
            circuit = Recorded.of(ask(Recording.QUESTION, encoding.weighted(), method, budget), budget);
            recorded.set(circuit);
        }
        return circuit;
    }

    static <R> R ask(Question<R> question, WeightedCircuit circuit, Method method, Budget budget) {
        return Solvers.solve(question, method.solvers(), circuit, Limits.STANDARD, budget)
                .orElseThrow(Refusals::withAdvice);
    }

    private Stream<RowSet> worldsOf(Cursor models) {
        return models.stream().map(new WorldWeigher(encoding.rows())::world);
    }

    private Weights weights() {
        return encoding.rows().weights();
    }
}
