package org.h2prob.tests.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Draws line charts side by side as SVG, with milliseconds on a logarithmic axis. */
final class Plot {
    private static final int PANEL_WIDTH = 420;
    private static final int HEIGHT = 300;
    private static final int LEFT = 64;
    private static final int RIGHT = 396;
    private static final int TOP = 40;
    private static final int BOTTOM = 250;
    private static final String INK = "#24292f";
    private static final List<String> COLOURS = List.of("#0b62a4", "#6e7781");

    record Point(double x, double millis) {}

    record Series(String label, List<Point> points) {
        Series(String label) {
            this(label, new ArrayList<>());
        }

        void add(double x, double millis) {
            points.add(new Point(x, millis));
        }
    }

    record Panel(String title, String axis, boolean logarithmic, List<Series> series) {}

    /** Maps values to pixels. It spans whole powers of ten, or whole steps of four from zero. */
    private record Axis(boolean logarithmic, int low, int high, int from, int to) {
        static Axis over(double[] values, boolean logarithmic, int from, int to) {
            double min = Arrays.stream(values).min().orElseThrow();
            double max = Arrays.stream(values).max().orElseThrow();
            return logarithmic
                    ? new Axis(true, (int) Math.floor(Math.log10(min)), (int) Math.floor(Math.log10(max)) + 1, from, to)
                    : new Axis(false, 0, (int) Math.ceil(max / 4), from, to);
        }

        double[] ticks() {
            return IntStream.rangeClosed(low, high)
                    .mapToDouble(i -> logarithmic ? Math.pow(10, i) : 4 * i)
                    .toArray();
        }

        double pixel(double value) {
            return from + (to - from) * ((logarithmic ? Math.log10(value) : value / 4) - low) / (high - low);
        }
    }

    private final StringBuilder svg = new StringBuilder();

    private Plot() {}

    static String svg(Panel... panels) {
        Plot plot = new Plot();
        plot.add(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>",
                PANEL_WIDTH * panels.length, HEIGHT);
        plot.add("<rect width='100%%' height='100%%' fill='white'/>");
        for (int i = 0; i < panels.length; i++) {
            plot.add("<g transform='translate(%d)'>", PANEL_WIDTH * i);
            plot.draw(panels[i]);
            plot.add("</g>");
        }
        plot.add("</svg>");
        return plot.svg.toString();
    }

    private void draw(Panel panel) {
        List<Point> points = panel.series().stream()
                .flatMap(series -> series.points().stream())
                .toList();
        Axis across = Axis.over(points.stream().mapToDouble(Point::x).toArray(), panel.logarithmic(), LEFT, RIGHT);
        Axis up = Axis.over(points.stream().mapToDouble(Point::millis).toArray(), true, BOTTOM, TOP);
        add("<text x='%d' y='22' font-size='14' font-weight='bold' fill='%s'>%s</text>", LEFT, INK, panel.title());
        text((LEFT + RIGHT) / 2.0, BOTTOM + 38, "middle", INK, panel.axis());
        for (double tick : across.ticks()) {
            text(across.pixel(tick), BOTTOM + 18, "middle", INK, tick < 1e6 ? label(tick) : label(tick / 1e6) + " M");
        }
        for (double tick : up.ticks()) {
            add("<path d='M%d %.1fH%d' stroke='#d8dee4'/>", LEFT, up.pixel(tick), RIGHT);
            text(LEFT - 8, up.pixel(tick) + 4, "end", INK, tick < 1e3 ? label(tick) + " ms" : label(tick / 1e3) + " s");
        }
        for (int i = 0; i < panel.series().size(); i++) {
            Series series = panel.series().get(i);
            StringJoiner line = new StringJoiner(" ");
            for (Point point : series.points()) {
                double x = across.pixel(point.x());
                double y = up.pixel(point.millis());
                line.add(String.format(Locale.ROOT, "%.1f,%.1f", x, y));
                add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x, y, COLOURS.get(i));
            }
            add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", line, COLOURS.get(i));
            text(LEFT + 8, TOP + 16 * (i + 1), "start", COLOURS.get(i), "● " + series.label());
        }
    }

    private static String label(double value) {
        return String.format(Locale.ROOT, value < 1 && value > 0 ? "%s" : "%,.0f", value);
    }

    private void text(double x, double y, String anchor, String colour, String text) {
        add("<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>", x, y, anchor, colour, text);
    }

    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
