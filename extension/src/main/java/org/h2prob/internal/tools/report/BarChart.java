package org.h2prob.internal.tools.report;

import java.util.List;

/** Horizontal bars, as a table so that the labels wrap and the numbers can be read aloud or copied. */
final class BarChart {
    private BarChart() {}

    /** A row of the chart. A negative value gets another colour. */
    record Bar(List<Html> labels, double value) {}

    /** Draws the bars, with {@code full} as the value that fills the track. The last heading is that of the values. */
    static Html draw(List<String> headings, List<Bar> bars, double full) {
        Html head = Html.join(headings.subList(0, headings.size() - 1).stream().map(it -> Html.of("<th>%s</th>", it)));
        return Html.of(
                "<div class=scroll><table class=chart><thead><tr>%s<th colspan=2 class=number>%s</th></tr></thead>"
                        + "<tbody>%s</tbody></table></div>",
                head, headings.get(headings.size() - 1), Html.join(bars.stream().map(bar -> row(bar, full))));
    }

    private static Html row(Bar bar, double full) {
        return Html.of(
                "<tr>%s<td class=track><div><div class='%s' style='width:%.2f%%'></div></div></td>"
                        + "<td class=number title='%s'>%s</td></tr>",
                Html.join(bar.labels().stream().map(label -> Html.of("<td>%s</td>", label))),
                bar.value() < 0 ? "bar negative" : "bar",
                full > 0 ? 100 * Math.abs(bar.value()) / full : 0.0,
                bar.value(),
                Html.number(bar.value()));
    }
}
