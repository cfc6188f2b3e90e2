package org.h2prob.internal.tools.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.tools.chart.Histogram;
import org.h2prob.lineage.internal.Answers;

/** A query's answers with their probabilities: the charts of them, and the choice of those to explain. */
final class AnswerList {
    private static final int MAX_CHARTED = 50;
    private static final int MAX_HISTOGRAMS = 12;
    private static final int MAX_PER_VALUE = 10;

    /** With more answers than this, the least likely get a chart of their own. */
    private static final int FEW = 12;

    /** Answers with more characters than this need the whole width of the page. */
    private static final int LONG_ANSWER = 36;

    /** No single row makes a difference that shows to an answer that is likelier than this. */
    private static final double ALL_BUT_CERTAIN = 0.9999;

    private final BoundQuery query;
    private final Answers answers;

    AnswerList(BoundQuery query, Answers answers) {
        this.query = query;
        this.answers = answers;
    }

    int size() {
        return answers.size();
    }

    List<String> values(int answer) {
        return values(query, answers.columns(), answer);
    }

    static List<String> values(BoundQuery query, int[][] columns, int answer) {
        return IntStream.range(0, columns.length)
                .mapToObj(column -> query.text(query.prepared().view().domains()[column], columns[column][answer]))
                .toList();
    }

    private double probability(int answer) {
        return answers.probabilities()[answer];
    }

    /**
     * Returns the answers to explain. Unless the user has chosen, they are the weakest of a recursion, since that asks
     * about a network, and otherwise the likeliest of those that are in any doubt.
     */
    int[] explained(Selection selection) {
        boolean least = isLeastFirst(selection);
        boolean inDoubtFirst = selection.leastLikely() == null;
        int[] ranked = Ranking.top(
                size(),
                answer -> least || (inDoubtFirst && probability(answer) > ALL_BUT_CERTAIN)
                        ? -probability(answer)
                        : probability(answer),
                size() > 1 ? selection.count() : 0);
        return IntStream.concat(selection.values().stream().flatMapToInt(this::matching), Arrays.stream(ranked))
                .distinct()
                .toArray();
    }

    private boolean isLeastFirst(Selection selection) {
        return Objects.requireNonNullElse(
                selection.leastLikely(),
                query.prepared().view().isRecursive()
                        && !query.prepared().view().hasGroups());
    }

    private IntStream matching(String wanted) {
        int[] found = IntStream.range(0, size())
                .filter(answer -> Selection.matches(wanted, query.columnNames(), values(answer)))
                .toArray();
        if (found.length == 0) {
            throw new IllegalArgumentException("--explain: no possible answer has the value '" + wanted
                    + "'; the columns are " + String.join(", ", query.columnNames()));
        }
        return Arrays.stream(Ranking.top(found.length, i -> probability(found[i]), MAX_PER_VALUE))
                .map(i -> found[i]);
    }

    /** Returns the cards that chart the answers. */
    List<Html> cards(Selection selection) {
        if (size() == 0) {
            return List.of(card("id=answers", "Answers", Html.note("The query has no possible answer.")));
        }
        int[] likeliest =
                Ranking.top(size(), this::probability, size() <= FEW ? FEW : Math.min(MAX_CHARTED, (size() + 1) / 2));
        if (size() <= FEW) {
            return List.of(card("id=answers", "Answers", chart(likeliest)));
        }
        // Among equally likely answers, both charts would else take the same ones.
        BitSet charted = new BitSet();
        Arrays.stream(likeliest).forEach(charted::set);
        int[] weakest = Ranking.top(
                size(),
                answer -> charted.get(answer) ? Double.NEGATIVE_INFINITY : -probability(answer),
                Math.min(MAX_CHARTED, size() / 2));
        Html most = card("id=answers", "Likeliest answers", chart(likeliest));
        Html least = card("id=weakest", "Least likely answers", chart(weakest));
        return isLeastFirst(selection) ? List.of(least, most) : List.of(most, least);
    }

    /** Returns whether a chart of the answers would be cramped in half of the page. */
    boolean isLong() {
        return IntStream.range(0, Math.min(size(), MAX_CHARTED))
                .anyMatch(answer -> String.join("  ", values(answer)).length() > LONG_ANSWER);
    }

    private Html chart(int[] ranking) {
        List<BarChart.Bar> bars = Arrays.stream(ranking)
                .mapToObj(answer -> new BarChart.Bar(
                        values(answer).stream().map(Html::breakable).toList(), probability(answer)))
                .toList();
        List<String> headings = new ArrayList<>(query.columnNames());
        headings.add("Probability");
        return Html.of(
                "%s%s",
                Html.note("The chance that the query returns each row." + Ranking.caption(bars.size(), size())),
                BarChart.draw(headings, bars, 1));
    }

    /** Returns a card for each group, with the distribution of this column in it. */
    List<Html> histograms(int column) {
        Map<List<String>, Histogram> groups = new LinkedHashMap<>();
        for (int answer = 0; answer < size(); answer++) {
            List<String> key = new ArrayList<>(values(answer));
            String value = key.remove(column);
            groups.computeIfAbsent(key, unused -> new Histogram()).add(value, probability(answer));
        }
        String name = query.columnNames().get(column);
        String note = "The chance of each value."
                + (groups.size() > MAX_HISTOGRAMS
                        ? " The page has " + MAX_HISTOGRAMS + " of the " + groups.size() + " groups."
                        : "");
        return groups.entrySet().stream()
                .limit(MAX_HISTOGRAMS)
                .map(group -> card(
                        "data-chart=histogram",
                        name + (group.getKey().isEmpty() ? "" : " for " + String.join(", ", group.getKey())),
                        Html.of(
                                "%s%s",
                                Html.note(note),
                                histogram(name, group.getValue().bins()))))
                .toList();
    }

    private static Html histogram(String name, List<Histogram.Bin> bins) {
        return BarChart.draw(
                List.of(name, "Probability"),
                bins.stream()
                        .map(bin -> new BarChart.Bar(List.of(Html.of("%s", bin.label())), bin.probability()))
                        .toList(),
                bins.stream().mapToDouble(Histogram.Bin::probability).max().orElse(1));
    }

    static Html card(String attribute, String title, Html content) {
        return Html.of("<section class='card answers' %s><h2>%s</h2>%s</section>", attribute, title, content);
    }
}
