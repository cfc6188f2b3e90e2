package org.h2prob.internal.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.h2.Call;
import org.h2prob.internal.h2.QueryOutline;
import org.h2prob.lineage.internal.AnswerLineages;
import org.h2prob.lineage.internal.Evidence;
import org.jspecify.annotations.Nullable;

/** The page: the query, its answers, and an explanation of the whole and of some answers. */
public final class Report {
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
            %s
            <nav><span class=note>Explain</span> %s</nav>
            %s
            <script>%s</script>
            </html>
            """;

    private final Request request;
    private final Budget budget;
    private final BoundQuery query;
    private final @Nullable BoundQuery evidence;

    /** The query that is explained. With evidence, it has an answer only where that holds too. */
    private final BoundQuery joint;

    /**
     * What the page is about.
     *
     * @param evidence a query that is known to return a row
     */
    public record Request(String sql, @Nullable String evidence, Selection selection) {}

    /** What one explanation is about. */
    private record Subject(String name, Lineage lineage) {}

    private Report(Request request, Call call) {
        this.request = request;
        this.budget = call.budget();
        Value[] none = {};
        if (request.evidence() != null) {
            call.pinTogether(request.sql(), none, request.evidence(), none);
        }
        this.query = call.bindAnswers(request.sql(), none);
        this.evidence = request.evidence() == null ? null : call.bind(request.evidence(), none);
        String columns = IntStream.range(0, query.columnNames().size())
                .mapToObj(i -> "C" + i)
                .collect(Collectors.joining(", "));
        this.joint = evidence == null
                ? query
                : call.bindAnswers(
                        "SELECT * FROM (" + request.sql() + "\n) Q(" + columns + ") WHERE EXISTS (" + request.evidence()
                                + "\n)",
                        none);
    }

    /** Returns the page, all of it from one snapshot. */
    public static String of(Connection connection, Request request) throws SQLException {
        QueryOutline outline = QueryOutline.of(connection, request.sql());
        return Call.run(connection, call -> new Report(request, call).page(outline.distribution()));
    }

    private String page(int distribution) {
        List<Subject> subjects = new ArrayList<>();
        Html overview;
        Html omitted = Html.EMPTY;
        try {
            AnswerList answers = new AnswerList(
                    query,
                    evidence == null
                            ? query.inference().answers(query.prepared())
                            : query.inference()
                                    .answersGiven(
                                            query.prepared(), new Evidence(evidence.prepared(), evidence.database())));
            boolean histograms = distribution != QueryOutline.NONE && answers.size() > 0;
            overview = histograms
                    ? overview(answers.histograms(distribution), false)
                    : overview(answers.cards(request.selection()), answers.isLong());
            // One value of a sum is seldom worth a why, and has a large circuit.
            if (!histograms || !request.selection().isDefault()) {
                omitted = AnswerSection.withinLimits(() -> {
                    subjects.addAll(subjects(answers));
                    return Html.EMPTY;
                });
            }
        } catch (LimitExceededException e) {
            overview = overview(List.of(AnswerList.card("id=answers", "Answers", AnswerSection.leftOut(e))), false);
        }
        Html explanations = AnswerSection.withinLimits(() -> {
            if (distribution == QueryOutline.NONE) {
                subjects.add(0, new Subject("Any answer", joint.inference().lineage(joint.prepared())));
            }
            return explain(subjects);
        });
        return Html.of(
                        PAGE,
                        resource("report.css"),
                        Html.join(Progress.current().warnings().stream()
                                .map(warning -> Html.of("<p class=warning>Warning: %s</p>", warning))),
                        Html.of("%s%s", overview, omitted),
                        Html.join(subjects.stream()
                                .map(subject -> Html.of("<button title='%s'>%1$s</button>", subject.name()))),
                        explanations,
                        resource("report.js"))
                .toString();
    }

    /** One small chart stands beside the query. More stand below it, two abreast unless that would be cramped. */
    private Html overview(List<Html> charts, boolean cramped) {
        Html text = Html.of(
                "<section class=card id=query><h2>Query</h2><pre>%s</pre>%s<p class=note>%s</p></section>",
                request.sql(),
                request.evidence() == null
                        ? Html.EMPTY
                        : Html.of("<h2>Given that this returns a row</h2><pre>%s</pre>", request.evidence()),
                Html.join(joint.describeTables().stream()
                        .filter(table -> !table.startsWith("DUAL "))
                        .map(table -> Html.of("%s<br>", table))));
        if (cramped) {
            return Html.of("%s%s", text, Html.join(charts.stream()));
        }
        return Html.of(
                charts.size() == 1 ? "<div class=pair>%s%s</div>" : "%s<div class=pair>%s</div>",
                text,
                Html.join(charts.stream()));
    }

    private Html explain(List<Subject> subjects) {
        Instance instance = new Instance(joint);
        GivenEvidence given = evidence == null ? null : new GivenEvidence(evidence, budget);
        return Html.join(subjects.stream().map(subject -> {
            try (Budget scope = budget.scope()) {
                return new AnswerSection(joint, subject.lineage(), given, instance, scope).draw(subject.name());
            }
        }));
    }

    /** Finds the lineages of the answers to explain, which come in another order than the probabilities. */
    private List<Subject> subjects(AnswerList answers) {
        Map<List<String>, @Nullable Lineage> chosen = new LinkedHashMap<>();
        Arrays.stream(answers.explained(request.selection()))
                .forEach(answer -> chosen.put(answers.values(answer), null));
        if (chosen.isEmpty()) {
            return List.of();
        }
        AnswerLineages lineages = joint.inference().lineages(joint.prepared());
        for (int answer = 0; answer < lineages.size(); answer++) {
            List<String> values = AnswerList.values(joint, lineages.columns(), answer);
            if (chosen.containsKey(values)) {
                chosen.put(values, lineages.lineage(answer));
            }
        }
        return chosen.entrySet().stream()
                .map(entry -> new Subject(String.join(", ", entry.getKey()), Objects.requireNonNull(entry.getValue())))
                .toList();
    }

    private static Html resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name))) {
            return Html.trusted(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
