package org.h2prob.internal.tools.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/** Prints columns aligned for a terminal: text to the left, numbers at their decimal points. */
final class TableSink implements ResultPrinter.Sink {
    private static final String GAP = " | ";

    /** One long value does not push every other row's next column further than this. */
    private static final int MAX_PADDED_WIDTH = 100;

    private final List<String> names;
    private final PrintWriter out;
    private final List<String[]> rows = new ArrayList<>();
    private final boolean[] numeric;
    private final BitSet flushRight = new BitSet();

    TableSink(List<String> names, PrintWriter out) {
        this.names = names;
        this.out = out;
        this.numeric = new boolean[names.size()];
    }

    /** Sets a column of text to the right, as that of numbers is. */
    void alignRight(int column) {
        flushRight.set(column);
    }

    @Override
    public void row(List<@Nullable Object> values) {
        String[] cells = new String[values.size()];
        for (int column = 0; column < cells.length; column++) {
            Object value = values.get(column);
            numeric[column] |= value instanceof Number;
            cells[column] = value == null ? "NULL" : Cells.visible(Cells.rounded(value));
        }
        rows.add(cells);
    }

    @Override
    public void end() {
        if (names.size() == 1 && rows.size() == 1 && rows.get(0)[0].contains("\n")) {
            // A plan or an export is a document, which the user may be sending to a file.
            out.print(rows.get(0)[0].stripTrailing() + "\n");
            return;
        }
        String[] header = names.stream().map(Cells::visible).toArray(String[]::new);
        String[] rule = new String[header.length];
        int[] widths = new int[header.length];
        for (int column = 0; column < header.length; column++) {
            if (numeric[column]) {
                alignPoints(column);
            }
            header[column] = header[column].replaceAll("\\s+", " ");
            widths[column] = width(header[column]);
            for (String[] row : rows) {
                int width = row[column].lines().mapToInt(TableSink::width).max().orElse(0);
                widths[column] = Math.max(widths[column], Math.min(width, MAX_PADDED_WIDTH));
            }
            rule[column] = "-".repeat(widths[column]);
        }
        print(header, widths);
        out.print(String.join("-+-", rule) + "\n");
        rows.forEach(row -> print(row, widths));
    }

    private void alignPoints(int column) {
        int longest = rows.stream().mapToInt(row -> decimals(row[column])).max().orElse(0);
        for (String[] row : rows) {
            row[column] += " ".repeat(longest - decimals(row[column]));
        }
    }

    private static int decimals(String number) {
        int point = Math.max(number.indexOf('.'), number.contains(".") ? -1 : number.indexOf('E'));
        return point < 0 ? 0 : number.length() - point;
    }

    private void print(String[] cells, int[] widths) {
        String[][] lines =
                Arrays.stream(cells).map(cell -> cell.split("\n", -1)).toArray(String[][]::new);
        int height = Arrays.stream(lines).mapToInt(cell -> cell.length).max().orElse(1);
        for (int line = 0; line < height; line++) {
            StringJoiner text = new StringJoiner(GAP);
            for (int column = 0; column < cells.length; column++) {
                String part = line < lines[column].length ? lines[column][line] : "";
                String padding = " ".repeat(Math.max(0, widths[column] - width(part)));
                text.add(numeric[column] || flushRight.get(column) ? padding + part : part + padding);
            }
            out.print(text.toString().stripTrailing() + "\n");
        }
    }

    private static int width(String text) {
        return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
    }
}
