package org.h2prob;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.RowSet;
import org.h2prob.compiler.internal.questions.Sampling;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.worlds.CompiledLineage;
import org.h2prob.lineage.internal.worlds.Export;
import org.h2prob.lineage.internal.worlds.SeparateEvidence;
import org.h2prob.lineage.internal.worlds.WitnessSets;
import org.jspecify.annotations.Nullable;

/**
 * A query on one state of the data, compiled to a circuit that answers questions about the worlds in which it holds.
 *
 * <p>It is immutable, safe to share between threads, and needs no connection. Unless it says otherwise, a question takes
 * a time linear in the circuit. Streams are lazy and need no closing; each belongs to one thread.
 *
 * <p>A question throws {@link org.h2prob.compiler.LimitExceededException} rather than use over half of the free heap, and {@link
 * java.util.concurrent.CancellationException} if its thread is interrupted.
 */
public final class CompiledQuery {
    private static final long BYTES_PER_ENTRY = 80;

    private final Function<Budget, OneHot> encoder;
    private final boolean monotone;
    private final DetachedRows rows;

    /** An answer is compiled on first use. Threads that race to do so get equal results. */
    private volatile @Nullable CompiledLineage compiled;

    CompiledQuery(CompiledLineage compiled, DetachedRows rows) {
        this(budget -> compiled.encoding(), compiled.isMonotone(), rows);
        this.compiled = compiled;
    }

    CompiledQuery(Function<Budget, OneHot> encoder, boolean monotone, DetachedRows rows) {
        this.encoder = encoder;
        this.monotone = monotone;
        this.rows = rows;
    }

    /** Returns the probability that the query holds. */
    public double probability() {
        return ask(budget ->
                compiled(budget).probability(Precision.VALUE, budget).value().doubleValue());
    }

    /** Returns the natural logarithm of the probability, right even where that underflows or rounds to 1. */
    public double logProbability() {
        return ask(budget ->
                compiled(budget).probability(Precision.LOGARITHM, budget).log());
    }

    /**
     * Returns the probability that this query holds, given that another on the same data does. This takes a new
     * compilation. A fact of both has the probability that it has in this one.
     *
     * @throws ArithmeticException if the evidence has probability 0
     */
    public double probabilityGiven(CompiledQuery evidence) {
        return ask(budget -> SeparateEvidence.probability(side(budget), evidence.side(budget), budget));
    }

    /** Returns the rows that can change whether the query holds, whatever their probability. */
    public List<Fact> facts() {
        CompiledLineage lineage = ask(this::compiled);
        return facts(lineage.encoding(), lineage.facts());
    }

    /**
     * Returns this query with another probability for one of its facts, without compiling it again. In a block, the
     * difference comes out of the probability that none of the query's facts is present.
     *
     * @throws IllegalArgumentException if the row is not one of {@link #facts}, the number is not from 0 to 1, or the
     *     facts of a block would sum to more than 1
     */
    public CompiledQuery withProbability(Fact fact, double probability) {
        return ask(budget -> {
            CompiledLineage lineage = compiled(budget);
            for (int row : lineage.facts()) {
                Fact own = fact(lineage.encoding(), row);
                if (own.rowId() == fact.rowId() && own.equals(fact)) {
                    return new CompiledQuery(lineage.withProbability(row, probability, budget), rows);
                }
            }
            throw new IllegalArgumentException(fact + " is not a fact of this query: it cannot change the result");
        });
    }

    /** Returns the number of {@link #worlds}, in a time that also grows with its number of digits. */
    public BigInteger count() {
        return ask(budget -> compiled(budget).count(budget));
    }

    /**
     * Returns the worlds of probability above 0 in which the query holds, in no particular order. After the first, the
     * time for each depends only on its own size.
     */
    public Stream<World> worlds() {
        return worlds(CompiledLineage::worlds);
    }

    /** Returns the same worlds as {@link #worlds}, the most probable first. Each takes at most linear time. */
    public Stream<World> topWorlds() {
        return worlds(CompiledLineage::topWorlds);
    }

    /** Returns endless independent draws given that the query holds, or none if it cannot. A seed repeats them. */
    public Stream<World> samples(long seed) {
        return worlds((lineage, budget) -> lineage.samples(seed, Sampling.A_FEW, budget));
    }

    /**
     * Returns the minimal sets of facts that make the query hold, the most probable first. There is no bound on the time
     * that this takes on wide data.
     *
     * @throws UnsupportedOperationException if the query has negation that does not cancel
     */
    public Stream<Witness> witnesses() {
        OneHot encoding = ask(encoder);
        ask(budget -> WitnessSets.requireMonotone(encoding, budget));
        return LazyStream.of(budget -> WitnessSets.witnesses(encoding, budget)
                .map(set -> new Witness(facts(encoding, set.rows()), set.probability(), set.log())));
    }

    /** Returns the prior, posterior and influence of each of the {@link #facts}, in their order. */
    public List<Impact> impacts() {
        return ask(budget -> {
            CompiledLineage lineage = compiled(budget);
            Importance importance = lineage.importance(budget);
            budget.reserve(BYTES_PER_ENTRY * lineage.facts().length);
            return Arrays.stream(lineage.facts())
                    .mapToObj(row -> new Impact(
                            fact(lineage.encoding(), row),
                            lineage.encoding().rows().priors()[row],
                            Double.isNaN(importance.posteriors()[row])
                                    ? OptionalDouble.empty()
                                    : OptionalDouble.of(importance.posteriors()[row]),
                            importance.influences()[row]))
                    .toList();
        });
    }

    /**
     * Returns each fact's Shapley value among the present facts, averaged over worlds, in the order of {@link #facts}.
     * It takes about 5√s passes, where s is the sum of the facts' probabilities.
     *
     * @throws UnsupportedOperationException if the query reads rows that were declared exclusive
     */
    public Map<Fact, Double> shapleyValues() {
        return ask(budget -> {
            CompiledLineage lineage = compiled(budget);
            double[] values = lineage.shapleyValues(budget);
            budget.reserve(BYTES_PER_ENTRY * lineage.facts().length);
            Map<Fact, Double> byFact = new LinkedHashMap<>();
            Arrays.stream(lineage.facts()).forEach(row -> byFact.put(fact(lineage.encoding(), row), values[row]));
            return Collections.unmodifiableMap(byFact);
        });
    }

    /**
     * Writes the query's lineage or its compiled form, a piece at a time.
     *
     * @param format {@code lineage-dot}, {@code cnf}, {@code td}, {@code dot}, {@code nnf}, {@code smooth-nnf},
     *     {@code vtree} or {@code sdd}
     * @throws IllegalArgumentException if it is none of these
     */
    public void export(String format, Appendable out) throws IOException {
        Export export = Export.named(format);
        try (Budget budget = Budget.standard()) {
            OneHot encoding = encoder.apply(budget);
            export.write(
                    encoding,
                    () -> compiled(budget).circuit(budget),
                    row -> fact(encoding, row).text(),
                    out,
                    budget);
        }
    }

    private CompiledLineage compiled(Budget budget) {
        CompiledLineage lineage = compiled;
        if (lineage == null) {
            lineage = CompiledLineage.of(encoder.apply(budget), monotone, Method.BY_COST, budget);
            compiled = lineage;
        }
        return lineage;
    }

    private SeparateEvidence.Side side(Budget budget) {
        CompiledLineage lineage = compiled(budget);
        int[] origins = lineage.encoding().rows().origins();
        return new SeparateEvidence.Side(lineage, row -> rows.fact(origins[row]), row -> rows.block(origins[row]));
    }

    private Stream<World> worlds(BiFunction<CompiledLineage, Budget, Stream<RowSet>> question) {
        return LazyStream.of(budget -> {
            CompiledLineage lineage = compiled(budget);
            return question.apply(lineage, budget)
                    .map(set -> new World(facts(lineage.encoding(), set.rows()), set.probability(), set.log()));
        });
    }

    private List<Fact> facts(OneHot encoding, int[] members) {
        return Arrays.stream(members).mapToObj(row -> fact(encoding, row)).toList();
    }

    private Fact fact(OneHot encoding, int row) {
        return rows.fact(encoding.rows().origins()[row]);
    }

    private static <T> T ask(Function<Budget, T> question) {
        try (Budget budget = Budget.standard()) {
            return question.apply(budget);
        }
    }
}
