package org.h2prob.tests.benchmark;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints a table a row at a time, so that a long run shows its progress. */
final class MarkdownTable {
    MarkdownTable(String... headings) {
        System.out.println();
        row((Object[]) headings);
        System.out.println("|" + " --- |".repeat(headings.length));
    }

    void row(Object... cells) {
        System.out.println(Stream.of(cells).map(MarkdownTable::format).collect(Collectors.joining(" | ", "| ", " |")));
    }

    private static String format(Object cell) {
        if (cell instanceof Double value) {
            return value.isNaN()
                    ? ""
                    : String.format(Locale.ROOT, value < 1 ? "%.2f" : value < 100 ? "%.1f" : "%,.0f", value);
        }
        return cell instanceof Integer ? String.format(Locale.ROOT, "%,d", cell) : cell.toString();
    }
}
