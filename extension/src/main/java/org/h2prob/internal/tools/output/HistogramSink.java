package org.h2prob.internal.tools.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.h2prob.internal.tools.chart.Histogram;
import org.jspecify.annotations.Nullable;

/** Prints answers that are a distribution as a table with bars, a histogram for each group. Rows come group by group. */
public final class HistogramSink implements ResultPrinter.Sink {
    private static final int FULL_BAR = 40;

    private final TableSink table;
    private final Console console;
    private final int column;
    private final List<List<@Nullable Object>> keys = new ArrayList<>();
    private final List<Histogram> histograms = new ArrayList<>();

    /** Takes rows whose last value is the probability, and that differ within a group only in this column. */
    public HistogramSink(List<String> names, int column, Console console) {
        this.console = console;
        this.table = new TableSink(Stream.concat(names.stream(), Stream.of("")).toList(), console.out());
        this.column = column;
    }

    @Override
    public void row(List<@Nullable Object> values) {
        List<@Nullable Object> key = new ArrayList<>(values.subList(0, values.size() - 1));
        Object value = key.set(column, null);
        if (keys.isEmpty() || !key.equals(keys.get(keys.size() - 1))) {
            keys.add(key);
            histograms.add(new Histogram());
        }
        histograms.get(histograms.size() - 1).add(value == null ? "NULL" : Cells.exact(value), (Double)
                Objects.requireNonNull(values.get(values.size() - 1)));
    }

    @Override
    public void end() {
        List<List<Histogram.Bin>> bins =
                histograms.stream().map(Histogram::bins).toList();
        double highest = bins.stream()
                .flatMap(List::stream)
                .mapToDouble(Histogram.Bin::probability)
                .max()
                .orElse(1);
        table.alignRight(column);
        for (int group = 0; group < keys.size(); group++) {
            for (Histogram.Bin bin : bins.get(group)) {
                List<@Nullable Object> row = new ArrayList<>(keys.get(group));
                row.set(column, bin.label());
                row.add(bin.probability());
                row.add("#".repeat((int) Math.round(FULL_BAR * bin.probability() / highest)));
                table.row(row);
            }
        }
        table.end();
        if (histograms.stream().anyMatch(Histogram::isMerged)) {
            console.note("Some bars hold several values; --format csv lists each.");
        }
    }
}
