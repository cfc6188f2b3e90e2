package org.h2prob.internal.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.h2.Call;
import org.h2prob.lineage.internal.AnswerLineages;
import org.h2prob.lineage.internal.Answers;

/** The page: the query, its answers, and an explanation of the whole and of the likeliest answers. */
public final class Report {
    private static final int MAX_ANSWERS = 50;

    /** The policy lets the browser fetch nothing, whatever is in the page. */
    private static final String PAGE = """
            <!DOCTYPE html>
            <html lang=en>
            <meta charset=utf-8>
            <meta name=viewport content="width=device-width, initial-scale=1">
            <meta http-equiv=Content-Security-Policy
              content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>h2prob report</title>
            <style>%s</style>
            <body>
            <h1><span>h2prob</span> report</h1>
            %s
            <div class=pair>
            <section class=card id=query><h2>Query</h2><pre>%s</pre><p class=note>%s</p></section>
            <section class=card id=answers><h2>Answers</h2>%s</section>
            </div>
            <nav><span class=note>Explain</span> %s</nav>
            %s
            <script>%s</script>
            </html>
            """;

    private final BoundQuery query;
    private final Budget budget;

    /** What one explanation is about. */
    private record Subject(String name, Lineage lineage) {}

    private Report(BoundQuery query, Budget budget) {
        this.query = query;
        this.budget = budget;
    }

    /**
     * Returns the page, all of it from one snapshot.
     *
     * @param explained how many of the likeliest answers get an explanation of their own
     */
    public static String of(Connection connection, String sql, int explained) throws SQLException {
        return Call.run(
                connection,
                call -> new Report(call.bindAnswers(sql, call.toValues(new Object[0])), call.budget())
                        .page(sql, explained));
    }

    private String page(String sql, int explained) {
        List<Subject> subjects = new ArrayList<>();
        subjects.add(new Subject("Any answer", query.inference().lineage(query.prepared())));
        Html chart = AnswerSection.withinLimits(() -> {
            Answers answers = query.inference().answers(query.prepared());
            int[] ranking = Ranking.top(
                    answers.size(), answer -> answers.probabilities()[answer], Math.max(explained, MAX_ANSWERS));
            if (answers.size() > 1 && explained > 0) {
                subjects.addAll(subjects(
                        answers, Arrays.stream(ranking).limit(explained).toArray()));
            }
            return chart(answers, ranking);
        });
        Instance instance = new Instance(query);
        Html explanations = Html.join(subjects.stream().map(subject -> {
            try (Budget scope = budget.scope()) {
                return new AnswerSection(query, subject.lineage(), instance, scope).draw(subject.name());
            }
        }));
        return Html.of(
                        PAGE,
                        resource("report.css"),
                        Html.join(Progress.current().warnings().stream()
                                .map(warning -> Html.of("<p class=warning>Warning: %s</p>", warning))),
                        sql,
                        Html.join(query.describeTables().stream().map(table -> Html.of("%s<br>", table))),
                        chart,
                        Html.join(subjects.stream().map(subject -> Html.of("<button>%s</button>", subject.name()))),
                        explanations,
                        resource("report.js"))
                .toString();
    }

    private Html chart(Answers answers, int[] ranking) {
        if (answers.size() == 0) {
            return Html.note("The query has no possible answer.");
        }
        List<BarChart.Bar> bars = Arrays.stream(ranking)
                .mapToObj(answer -> new BarChart.Bar(
                        values(answers.columns(), answer)
                                .map(value -> Html.of("%s", value))
                                .toList(),
                        answers.probabilities()[answer]))
                .toList();
        List<String> headings = new ArrayList<>(query.columnNames());
        headings.add("Probability");
        return Html.of(
                "%s%s",
                Html.note("The chance that the query returns each row." + Ranking.caption(bars.size(), answers.size())),
                BarChart.draw(headings, bars, 1));
    }

    /** Finds the lineages of some answers, which come in another order than the probabilities. */
    private List<Subject> subjects(Answers answers, int[] chosen) {
        AnswerLineages lineages = query.inference().lineages(query.prepared());
        List<Subject> subjects = new ArrayList<>();
        for (int answer : chosen) {
            int same = IntStream.range(0, lineages.size())
                    .filter(other -> IntStream.range(0, answers.columns().length)
                            .allMatch(column -> lineages.columns()[column][other] == answers.columns()[column][answer]))
                    .findFirst()
                    .orElseThrow();
            String name = values(answers.columns(), answer).collect(Collectors.joining(", "));
            subjects.add(new Subject(name, lineages.lineage(same)));
        }
        return subjects;
    }

    private Stream<String> values(int[][] columns, int answer) {
        return IntStream.range(0, columns.length)
                .mapToObj(column -> query.text(query.prepared().view().domains()[column], columns[column][answer]));
    }

    private static Html resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name))) {
            return Html.trusted(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
