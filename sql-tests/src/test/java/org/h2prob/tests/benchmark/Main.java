package org.h2prob.tests.benchmark;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.h2prob.tests.Folders;
import org.h2prob.tests.benchmark.Comparison.Timing;

/** The benchmark's command line. It prints Markdown tables, and fails if a result is wrong. */
public final class Main {
    private static final String USAGE = """
            Usage: sql-tests/benchmark [--data FOLDER] [--questions FOLDER] [--runs N] [--plot FILE] [--list] [NAME...]

              NAME           A row or a group to run; * stands for any text. The default is all of them
              --data FOLDER  The public data sets. Rows that read them are left out without it
              --questions FOLDER
                             Case files for the group "questions", at any depth
              --runs N       Keeps the best of N runs (3)
              --plot FILE    Where the group "growth" draws its SVG (sql-tests/target/growth.svg)
              --list         Prints the names""";

    private final List<Pattern> names = new ArrayList<>();
    private int runs = 3;
    private Path plot = Folders.MODULE.resolve("target/growth.svg");
    private Path questions;
    private boolean listOnly;
    private boolean ranAny;
    private boolean failed;

    private Main() {}

    public static void main(String[] args) throws Exception {
        Main benchmark = new Main();
        if (benchmark.parse(List.of(args).iterator())) {
            benchmark.run();
        }
        if (!benchmark.ranAny) {
            System.err.println(USAGE);
        }
        System.exit(benchmark.failed ? 1 : benchmark.ranAny || List.of(args).contains("--help") ? 0 : 2);
    }

    private boolean parse(Iterator<String> args) {
        while (args.hasNext()) {
            String arg = args.next();
            if (!arg.startsWith("-")) {
                names.add(Pattern.compile(Pattern.quote(arg).replace("*", "\\E.*\\Q")));
            } else if (arg.equals("--list")) {
                listOnly = true;
            } else if (arg.equals("--data") && args.hasNext()) {
                System.setProperty("data", Path.of(args.next()).toAbsolutePath().toString());
            } else if (arg.equals("--questions") && args.hasNext()) {
                questions = Path.of(args.next()).toAbsolutePath();
            } else if (arg.equals("--plot") && args.hasNext()) {
                plot = Path.of(args.next());
            } else if (arg.equals("--runs") && args.hasNext()) {
                String count = args.next();
                runs = count.matches("\\d{1,6}") ? Integer.parseInt(count) : 0;
            } else {
                return false;
            }
        }
        return runs > 0;
    }

    private void run() throws Exception {
        Runtime runtime = Runtime.getRuntime();
        System.out.printf(
                "Java %s, %d cores, %d MB of heap, best of %d runs%n",
                Runtime.version(), runtime.availableProcessors(), runtime.maxMemory() >> 20, runs);
        if (starts("questions", questions != null && isChosen("questions"))) {
            failed |= !Questions.run(questions);
        }
        compare("workloads", Workload.comparisons());
        compare("variations", Variations.comparisons());
        compare("calls", SmallCalls.comparisons());
        compare("simulation", SimulatedWorlds.comparisons());
        compare("hard", HardData.comparisons());
        try (Tpch tpch = new Tpch()) {
            compare("tpch", tpch.comparisons());
        }
        if (starts("loading", isChosen("loading"))) {
            Loading.run(runs);
        }
        if (starts("logicng", isChosen("logicng"))) {
            Compilers.besideLogicNg(runs);
        }
        if (starts("methods", isChosen("methods"))) {
            Compilers.byMethod(runs);
        }
        if (starts("growth", isChosen("growth"))) {
            Growth.run(runs, plot);
        }
        if (starts("jmh", isChosen("jmh"))) {
            HotLoops.run();
        }
    }

    private void compare(String group, List<Comparison> all) {
        List<Comparison> chosen = all.stream()
                .filter(row -> isChosen(group) || isChosen(row.name()))
                .toList();
        if (!starts(group, !chosen.isEmpty())) {
            chosen.forEach(row -> System.out.println(row.name()));
            return;
        }
        MarkdownTable table = new MarkdownTable("Name", "Time (ms)", "Baseline", "Baseline (ms)", "Ratio", "Target");
        for (Comparison row : chosen) {
            try {
                Timing best = Comparison.best(row.trial(), runs);
                double ratio = best.millis() / best.baselineMillis();
                boolean absolute = row.baseline().isEmpty();
                String target =
                        BigDecimal.valueOf(row.target()).stripTrailingZeros().toPlainString()
                                + (absolute ? " ms" : "")
                                + ((absolute ? best.millis() : ratio) > row.target() ? ", missed" : "");
                table.row(row.name(), best.millis(), row.baseline(), best.baselineMillis(), ratio, target);
            } catch (SQLException | AssertionError e) {
                failed = true;
                table.row(row.name(), "failed", "", "", "", "");
                System.err.println(e.getMessage());
            }
        }
    }

    private boolean isChosen(String name) {
        return names.isEmpty()
                || names.stream().anyMatch(pattern -> pattern.matcher(name).matches());
    }

    /** Prints the heading of a chosen group, and returns whether to run it. */
    private boolean starts(String group, boolean chosen) {
        if (chosen) {
            ranAny = true;
            System.out.printf("%n## %s%n", group);
        }
        return chosen && !listOnly;
    }
}
