package org.h2prob.tests.benchmark;

import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;
import org.h2prob.tests.cases.CaseFile;
import org.h2prob.tests.cases.Step;

/** A case file with one query and a baseline, for timing. Other comparisons borrow its tables and its query. */
record Workload(CaseFile file) {
    private static final Pattern INNER_QUERY = Pattern.compile("\\$\\$(.*)\\$\\$", Pattern.DOTALL);

    static Workload named(String name) {
        return new Workload(CaseFile.read(Folders.WORKLOADS.resolve(name + ".test")));
    }

    static List<Comparison> comparisons() {
        return CaseFile.readAll(Folders.WORKLOADS).stream()
                .filter(CaseFile::isRunnable)
                .map(file -> new Workload(file).comparison())
                .toList();
    }

    private Comparison comparison() {
        return new Comparison(file.name(), baseline(), target(), () -> {
            try (Session session = load()) {
                double baselineMillis = time(Step.Kind.BASELINE, session);
                return new Comparison.Timing(time(Step.Kind.QUERY, session), baselineMillis);
            }
        });
    }

    private String baseline() {
        String sql = steps(Step.Kind.BASELINE).get(0).sql();
        return sql.contains("LOOP") ? "a loop for this query" : sql.contains("SYSTEM_RANGE") ? "fixed work" : "a read";
    }

    private double target() {
        return file.name().matches("scrambled-2x.*|irregular-.*")
                ? 25
                : file.name().startsWith("reach-") ? 20 : 10;
    }

    /** Returns a new database with the tables, so that no cache of an earlier run can answer. */
    Session load() throws SQLException {
        Session session = Session.inMemory();
        time(Step.Kind.SETUP, session);
        return session;
    }

    /** Runs and checks the steps of one kind, and returns their milliseconds. */
    double time(Step.Kind kind, Session session) {
        return steps(kind).stream().mapToLong(step -> step.run(session)).sum() / 1e6;
    }

    /** Returns the text that the workload passes to its function. */
    String query() {
        return INNER_QUERY
                .matcher(steps(Step.Kind.QUERY).get(0).sql())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** Returns the right value of a workload that calls {@code PROB}. */
    double probability() {
        return Double.parseDouble(steps(Step.Kind.QUERY).get(0).rows().get(0));
    }

    private List<Step> steps(Step.Kind kind) {
        return file.scripts().get(0).stream()
                .filter(step -> step.kind() == kind)
                .toList();
    }
}
