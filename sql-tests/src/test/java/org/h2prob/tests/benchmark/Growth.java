package org.h2prob.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.h2prob.tests.Session;
import org.h2prob.tests.benchmark.Comparison.Timing;

/** The cost of the hard query R(x), S(x, y), T(y) on a checkerboard, as the board gets longer and as it gets wider. */
final class Growth {
    private static final String QUERY = "SELECT 1 FROM r, s, t WHERE r.x = s.x AND s.y = t.y";
    private static final int NARROW = 2;
    private static final int SHORT = 100;
    private static final int[] LENGTHS = {500, 1_500, 5_000, 15_000, 50_000, 150_000, 400_000};
    private static final int[] WIDTHS = {2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22};

    private Growth() {}

    /** Prints the two tables, and draws them. */
    static void run(int runs, Path plot) throws SQLException, IOException {
        // The smallest boards come first, and would otherwise measure the JIT compiler.
        Comparison.best(() -> time(NARROW, 50_000), runs);
        Comparison.best(() -> time(12, SHORT), runs);

        MarkdownTable byRows = new MarkdownTable("Board", "Rows", "PROB (ms)", "A read (ms)");
        Plot.Series probByRows = new Plot.Series("PROB");
        Plot.Series readByRows = new Plot.Series("a plain read");
        for (int length : LENGTHS) {
            Timing timing = measure(NARROW, length, runs, byRows);
            probByRows.add(rows(NARROW, length), timing.millis());
            readByRows.add(rows(NARROW, length), timing.baselineMillis());
        }
        MarkdownTable byWidth = new MarkdownTable("Board", "Rows", "PROB (ms)", "A read (ms)");
        Plot.Series probByWidth = new Plot.Series("PROB");
        for (int width : WIDTHS) {
            probByWidth.add(width, measure(width, SHORT, runs, byWidth).millis());
        }
        Files.writeString(
                plot,
                Plot.svg(
                        new Plot.Panel("More rows, at width " + NARROW, "rows", true, List.of(probByRows, readByRows)),
                        new Plot.Panel("More width, at length " + SHORT, "width", false, List.of(probByWidth))));
        System.err.println("Wrote " + plot);
    }

    private static Timing measure(int width, int length, int runs, MarkdownTable table) throws SQLException {
        Timing timing = Comparison.best(() -> time(width, length), runs);
        table.row(width + " × " + length, rows(width, length), timing.millis(), timing.baselineMillis());
        return timing;
    }

    private static int rows(int width, int length) {
        return 3 * width * length - width - length;
    }

    private static Timing time(int width, int length) throws SQLException {
        try (Session session = board(width, length)) {
            return Timing.of(
                    () -> {
                        for (String table : List.of("r", "s", "t")) {
                            session.rows("SELECT * FROM " + table);
                        }
                    },
                    () -> assertThat(session.prob(QUERY)).isStrictlyBetween(0.1, 0.9));
        }
    }

    /** Black squares are R, white ones T, and S joins neighbours. A match is rare enough to keep P from 1. */
    private static Session board(int width, int length) throws SQLException {
        int squares = width * length;
        String range = " FROM SYSTEM_RANGE(0, " + (squares - 1) + ") WHERE ";
        String black = "MOD(x / %1$d + MOD(x, %1$d), 2) = 0".formatted(width);
        String square = "SELECT x, (1 + MOD(x * 37, 97)) / " + 50 * Math.sqrt(squares) + range;
        String edge = "INSERT INTO s SELECT CASE WHEN %1$s THEN x ELSE x + %2$d END,"
                + " CASE WHEN %1$s THEN x + %2$d ELSE x END, (1 + MOD(x * 41, 97)) / 100.0" + range + "%3$s";
        return Session.inMemory()
                .execute(
                        "CREATE TABLE r(x INT PRIMARY KEY, p PROBABILITY) AS " + square + black,
                        "CREATE TABLE t(y INT PRIMARY KEY, p PROBABILITY) AS " + square + "NOT " + black,
                        "CREATE TABLE s(x INT, y INT, p PROBABILITY)",
                        edge.formatted(black, 1, "MOD(x + 1, " + width + ") > 0"),
                        edge.formatted(black, width, "x < " + (squares - width)));
    }
}
