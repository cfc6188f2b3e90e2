package org.h2prob.internal.tools.report;

import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.Polarity;
import org.h2prob.compiler.internal.circuit.RowSet;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.worlds.CompiledLineage;
import org.h2prob.lineage.internal.worlds.WitnessSets;
import org.jspecify.annotations.Nullable;

/** Why a query has one answer, or any: the facts that matter, the witnesses, the instance and the circuit. */
final class AnswerSection {
    /** The page opens on an explanation in which some row has at least this influence, if there is one. */
    private static final double TELLING_INFLUENCE = 1e-4;

    /** Rows with more characters than this need the whole width of the page. */
    private static final int LONG_ROW = 60;

    private static final int CHARTED_FACTS = 10;
    private static final int DRAWN_FACTS = 40;
    private static final int WITNESSES = 5;
    private static final int LISTED_PER_WITNESS = 12;

    /** The search for witnesses has no polynomial bound, and the rest of the page should not wait for it. */
    private static final Duration WITNESS_TIME = Duration.ofSeconds(20);

    private final BoundQuery query;
    private final Instance instance;
    private final Budget budget;
    private final OneHot encoding;
    private final @Nullable GivenEvidence evidence;

    /** The probability of each row, given any evidence. */
    private final double[] priors;

    /** The number in each named row's label: its rank by influence, or after those, its turn on the page. */
    private final Map<Integer, Integer> numbers = new HashMap<>();

    /** With evidence, the lineage says that both the answer and the evidence hold. */
    AnswerSection(
            BoundQuery query, Lineage lineage, @Nullable GivenEvidence evidence, Instance instance, Budget budget) {
        this.query = query;
        this.instance = instance;
        this.budget = budget;
        this.encoding = OneHot.of(lineage, budget);
        this.evidence = evidence;
        this.priors = evidence == null
                ? encoding.rows().priors()
                : Arrays.stream(encoding.rows().origins())
                        .mapToDouble(fact -> evidence.posterior(fact, lineage.distribution()))
                        .toArray();
    }

    /** Returns a part of the page, or in its place why it could not be made. */
    static Html withinLimits(Supplier<Html> part) {
        try {
            return part.get();
        } catch (LimitExceededException e) {
            return leftOut(e);
        }
    }

    static Html leftOut(LimitExceededException cause) {
        Progress.current().warn("parts of the report are over a limit, and are left out");
        return Html.note("Left out. " + cause.getMessage());
    }

    Html draw(String name) {
        String page = "<div class='explanation%s'><h2>%s <span>%s</span></h2><div class=%s>%s%s</div>%s</div>";
        try {
            CompiledLineage compiled =
                    CompiledLineage.of(encoding, query.prepared().isMonotone(), Method.BY_COST, budget);
            int[] facts = compiled.facts();
            double probability = conditioned(
                    compiled.probability(Precision.VALUE, budget).value().doubleValue());
            double[] influences = influences(compiled.importance(budget), probability);
            int[] ranking = Arrays.stream(
                            Ranking.top(facts.length, i -> Math.abs(influences[facts[i]]), CircuitDrawing.MAX_ELEMENTS))
                    .map(i -> facts[i])
                    .toArray();
            Arrays.stream(ranking).forEach(this::number);
            return Html.of(
                    page,
                    ranking.length > 0 && Math.abs(influences[ranking[0]]) >= TELLING_INFLUENCE ? " telling" : "",
                    Html.breakable(name),
                    "has probability " + Html.number(probability),
                    Arrays.stream(ranking)
                                    .limit(CHARTED_FACTS)
                                    .anyMatch(row -> label(row).text().length() > LONG_ROW)
                            ? "stack"
                            : "pair",
                    factsCard(chart(ranking, influences, facts.length)),
                    witnessesCard(),
                    facts.length == 0
                            ? Html.EMPTY
                            : Html.of("%s%s", withinLimits(() -> instance(ranking, facts.length)), circuit(compiled)));
        } catch (LimitExceededException e) {
            return Html.of(
                    page, "", Html.breakable(name), "", "pair", factsCard(leftOut(e)), witnessesCard(), Html.EMPTY);
        }
    }

    private double conditioned(double joint) {
        return evidence == null ? joint : evidence.condition(joint);
    }

    private double[] influences(Importance importance, double probability) {
        return evidence == null
                ? importance.influences()
                : IntStream.range(0, priors.length)
                        .mapToDouble(row -> importance.facts().get(row)
                                ? GivenEvidence.influence(
                                        probability, priors[row], importance.posteriors()[row])
                                : 0)
                        .toArray();
    }

    private static Html factsCard(Html content) {
        return card("facts", "Rows that matter most", content);
    }

    private Html witnessesCard() {
        return card("witnesses", "Likeliest ways for it to hold", withinLimits(this::witnesses));
    }

    private Html chart(int[] ranking, double[] influences, int factCount) {
        if (factCount == 0) {
            return Html.note("No uncertain row can change the result.");
        }
        List<BarChart.Bar> bars = Arrays.stream(ranking)
                .limit(CHARTED_FACTS)
                .mapToObj(row -> new BarChart.Bar(
                        List.of(label(row).line(), Html.of("%s", Html.number(priors[row]))), influences[row]))
                .toList();
        return Html.of(
                "%s%s",
                Html.note("How much likelier the answer is with the row than without it."
                        + (Math.abs(influences[ranking[0]]) < TELLING_INFLUENCE
                                ? " No single row makes a difference that would show."
                                : "")
                        + Ranking.caption(bars.size(), factCount)),
                BarChart.draw(
                        List.of("Row", evidence == null ? "Probability" : "Given the evidence", "Influence"),
                        bars,
                        Math.abs(influences[ranking[0]])));
    }

    private Html witnesses() {
        if (Polarity.withoutNegation(encoding.lineage(), budget) == null) {
            return Html.note("A query with negation has no witnesses, since a further row can make it fail.");
        }
        budget.stage("finding witnesses");
        long deadline = System.nanoTime() + WITNESS_TIME.toNanos();
        List<RowSet> witnesses;
        try (Budget timed = Budget.of(Long.MAX_VALUE, 1, () -> {
            budget.check();
            if (System.nanoTime() - deadline > 0) {
                throw new LimitExceededException(
                        "The search takes too long for a report; PROB_WITNESSES has no time limit");
            }
        })) {
            witnesses = WitnessSets.witnesses(encoding, timed).limit(WITNESSES).toList();
        }
        if (witnesses.isEmpty()) {
            return Html.note("No set of rows makes the query hold.");
        }
        List<BarChart.Bar> bars = witnesses.stream()
                .map(witness -> new BarChart.Bar(List.of(list(witness.rows())), conditioned(witness.probability())))
                .toList();
        return Html.of(
                "%s%s",
                Html.note("Each witness is a set of rows that is enough for the answer"
                        + (evidence == null ? "" : " and the evidence") + ", with none to spare."),
                BarChart.draw(
                        List.of("Witness", "Probability"), bars, bars.get(0).value()));
    }

    private Html list(int[] rows) {
        if (rows.length == 0) {
            return Html.of("No uncertain row is needed");
        }
        Stream<Html> lines = Arrays.stream(rows)
                .limit(LISTED_PER_WITNESS)
                .mapToObj(this::label)
                .sorted(Comparator.comparingInt(Label::number))
                .map(Label::line);
        int more = rows.length - LISTED_PER_WITNESS;
        return Html.of("%s%s", Html.join(lines), more > 0 ? Html.of("and %,d more", more) : Html.EMPTY);
    }

    private Html instance(int[] ranking, int factCount) {
        int[] rows = Arrays.stream(ranking).limit(DRAWN_FACTS).toArray();
        var elements = instance.elementsOf(
                Arrays.stream(rows).map(row -> encoding.rows().origins()[row]).toArray());
        InstanceDrawing drawing = new InstanceDrawing(
                Arrays.stream(rows)
                        .mapToObj(row -> new InstanceDrawing.Link(
                                label(row),
                                List.copyOf(
                                        elements.getOrDefault(encoding.rows().origins()[row], Set.of()))))
                        .toList(),
                budget);
        Html tree = drawing.width() < 0
                ? Html.note("The query joins no column of these rows, so there is nothing to decompose.")
                : Html.of(
                        "%s<div class=scroll>%s</div>",
                        Html.note("The same graph, cut into overlapping bags of values. Its width is " + drawing.width()
                                + ". The smaller the bags, the faster an exact answer."),
                        drawing.decomposition());
        Html graph = Html.of(
                "%s<div class=scroll>%s</div>",
                Html.note("Each row, linked to its values that the query joins or returns."
                        + Ranking.caption(rows.length, factCount)),
                drawing.graph());
        return Html.of(
                "<div class='pair wide'>%s%s</div>",
                card("instance", "How the rows connect", graph), card("decomposition", "Tree decomposition", tree));
    }

    private Html circuit(CompiledLineage compiled) {
        if (!compiled.isRecorded()) {
            return card(
                    "circuit", "Compiled circuit", Html.note("It is too large to record, and was evaluated without."));
        }
        Nnf nnf = Wrapping.nnf(compiled.circuit(budget));
        long size = CircuitDrawing.elements(nnf);
        if (size > CircuitDrawing.MAX_ELEMENTS) {
            return card(
                    "circuit",
                    "Compiled circuit",
                    Html.of(
                            "<p class=note>It has %,d conjunctions, too many to read. PROB_EXPORT writes it out.</p>",
                            size));
        }
        String blocks = nnf.variableCount() == encoding.rows().count()
                ? ""
                : " An x is a helper variable of rows that exclude each other.";
        return card(
                "circuit",
                "Compiled circuit",
                Html.of(
                        "%s<div class=scroll>%s</div>",
                        Html.note(
                                "How the probability is computed. The sides of an ∧ share no row, so their probabilities multiply."
                                        + " Those of an ∨ exclude each other, so they add."
                                        + blocks),
                        new CircuitDrawing(nnf, row -> row < encoding.rows().count() ? label(row) : null).draw()));
    }

    private static Html card(String kind, String title, Html content) {
        return Html.of("<section class='card %s'><h3>%s</h3>%s</section>", kind, title, content);
    }

    private Label label(int row) {
        return new Label(number(row), query.fact(encoding.rows().origins()[row]).text());
    }

    private int number(int row) {
        return numbers.computeIfAbsent(row, unused -> numbers.size() + 1);
    }
}
