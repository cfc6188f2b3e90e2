package org.h2prob.tests.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.h2prob.tests.Session;
import org.h2prob.tests.cases.CaseFile;
import org.h2prob.tests.cases.Step;

/** Runs questions as users ask them, one case file each, and gives each one's outcome and time and the share answered. */
final class Questions {
    private static final int SECONDS = 30;
    private static final String RIGHT = "right";
    private static final String WRONG = "wrong";

    /** A setup step that stores what one of our functions returns is part of the question. */
    private static final Pattern ASKS = Pattern.compile("(?i)\\bPROB(_(?!EXCLUSIVE|INDEPENDENT)\\w+)?\\s*\\(");

    private Questions() {}

    /** Returns whether no answer was wrong. A refusal is no failure. */
    static boolean run(Path folder) throws IOException, SQLException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(folder)) {
            files = all.filter(file -> file.toString().endsWith(".test"))
                    .sorted()
                    .toList();
        }
        MarkdownTable table = new MarkdownTable("Question", "Outcome", "Time (ms)");
        List<String> outcomes = new ArrayList<>();
        for (Path file : files) {
            long[] nanos = {0};
            outcomes.add(ask(CaseFile.read(file), nanos));
            table.row(
                    folder.relativize(file).toString().replace(".test", ""),
                    outcomes.get(outcomes.size() - 1),
                    nanos[0] / 1e6);
        }
        System.out.printf(
                "%nAnswered: %d of %d, with %d s for each%n",
                Collections.frequency(outcomes, RIGHT), files.size(), SECONDS);
        return !outcomes.contains(WRONG);
    }

    /** Adds the time of the queries, and not that of loading their tables, to the counter. */
    private static String ask(CaseFile file, long[] nanos) throws SQLException {
        for (List<Step> script : file.scripts()) {
            try (Session session = Session.inMemory()) {
                for (Step step : script) {
                    boolean isTimed = step.kind() != Step.Kind.SETUP
                            || ASKS.matcher(step.sql()).find();
                    session.execute("SET QUERY_TIMEOUT " + (isTimed ? 1000 * SECONDS : 0));
                    long start = System.nanoTime();
                    try {
                        step.run(session);
                    } catch (AssertionError failure) {
                        return outcome(failure);
                    } finally {
                        nanos[0] += isTimed ? System.nanoTime() - start : 0;
                    }
                }
            }
        }
        return RIGHT;
    }

    private static String outcome(AssertionError failure) {
        if (failure.getCause() instanceof SQLException error) {
            return "57014".equals(error.getSQLState()) ? "too slow" : "refused, " + error.getSQLState();
        }
        System.err.println(failure.getMessage());
        return WRONG;
    }
}
