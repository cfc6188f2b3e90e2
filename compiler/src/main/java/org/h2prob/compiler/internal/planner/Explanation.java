package org.h2prob.compiler.internal.planner;

import java.util.Locale;
import java.util.function.Supplier;

/** What a call did, as lines of text. Stages add to it only if somebody will read it. */
public final class Explanation {
    public static final Explanation UNREAD = new Explanation(false);

    private final boolean wanted;
    private final StringBuilder text = new StringBuilder();
    private long since = System.nanoTime();

    private Explanation(boolean wanted) {
        this.wanted = wanted;
    }

    public static Explanation start() {
        return new Explanation(true);
    }

    public void add(String topic, Supplier<String> line) {
        if (wanted) {
            String label = String.format(Locale.ROOT, "%-10s", topic + ":");
            text.append(label)
                    .append(line.get().replace("\n", "\n" + " ".repeat(label.length())))
                    .append('\n');
            since = System.nanoTime();
        }
    }

    /** Adds a line, and lets the time since the one before run on. */
    public void addAside(String topic, Supplier<String> line) {
        long before = since;
        add(topic, line);
        if (wanted) {
            since = before;
        }
    }

    /** Adds a line with the time since the one before. */
    public void addTimed(String topic, Supplier<String> line) {
        if (wanted) {
            double milliseconds = (System.nanoTime() - since) / 1e6;
            add(topic, () -> String.format(Locale.ROOT, "%s (%.1f ms)", line.get(), milliseconds));
        }
    }

    /** Returns a number with its noun: "1 row", "1,200 rows". */
    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    @Override
    public String toString() {
        return text.toString().stripTrailing();
    }
}
