package org.h2prob.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.h2prob.tests.Folders;

/** Whole calls of {@code ./h2prob}, each a new process: the time to start, and a file of a million rows. */
final class Loading {
    private static final int ROWS = 1_000_000;
    private static final int POLL_MILLIS = 20;

    private static final String QUERY = "SELECT city FROM orders WHERE amount < 10";
    private static final String CSVREAD = "CREATE TABLE orders(id BIGINT, customer VARCHAR, city VARCHAR, ordered DATE,"
            + " amount DOUBLE, p PROBABILITY) AS SELECT * FROM CSVREAD('%s');"
            + " SELECT * FROM PROB_ANSWERS('" + QUERY + "') ORDER BY prob DESC, city";

    /** A call's time, its peak of resident memory (NaN where Linux does not tell it), and what it printed. */
    private record Run(double millis, double megabytes, String output) {}

    private Loading() {}

    static void run(int runs) throws IOException, InterruptedException {
        Path folder = Files.createDirectories(Folders.MODULE.resolve("target/loading"));
        Path orders = write(folder.resolve("orders.csv"));
        String launcher = Folders.ROOT.resolve("h2prob").toString();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String jar = Folders.ROOT.resolve("extension/target/h2prob.jar").toString();
        String small = Folders.ROOT.resolve("examples/supply/suppliers.csv").toString();
        once(folder, List.of(launcher, "--version"));
        MarkdownTable table = new MarkdownTable(
                "Name", "Time (ms)", "Memory (MB)", "Baseline", "Baseline (ms)", "Baseline (MB)", "Ratio");
        compare(
                table,
                "start",
                "java -jar",
                runs,
                folder,
                List.of(launcher, "query", "SELECT part FROM suppliers", small),
                List.of(java, "-jar", jar, "query", "SELECT part FROM suppliers", small));
        compare(
                table,
                "csv-" + ROWS,
                "CSVREAD",
                runs,
                folder,
                List.of(launcher, "query", QUERY, orders.toString()),
                List.of(
                        launcher,
                        "run",
                        "-c",
                        CSVREAD.formatted(orders.toString().replace("'", "''"))));
    }

    private static void compare(
            MarkdownTable table,
            String name,
            String baselineName,
            int runs,
            Path folder,
            List<String> call,
            List<String> baseline)
            throws IOException, InterruptedException {
        List<Run> calls = new ArrayList<>();
        List<Run> baselines = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            calls.add(once(folder, call));
            baselines.add(once(folder, baseline));
        }
        Run ours = Collections.min(calls, Comparator.comparingDouble(Run::millis));
        Run theirs = Collections.min(baselines, Comparator.comparingDouble(Run::millis));
        assertThat(ours.output()).isEqualTo(theirs.output());
        table.row(
                name,
                ours.millis(),
                ours.megabytes(),
                baselineName,
                theirs.millis(),
                theirs.megabytes(),
                ours.millis() / theirs.millis());
    }

    private static Run once(Path folder, List<String> command) throws IOException, InterruptedException {
        Path output = folder.resolve("output.txt");
        Path errors = folder.resolve("errors.txt");
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command)
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        double megabytes = Double.NaN;
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            megabytes = peakMegabytes(process).orElse(megabytes);
        }
        double millis = (System.nanoTime() - start) / 1e6;
        assertThat(process.exitValue()).as(Files.readString(errors)).isZero();
        return new Run(millis, megabytes, Files.readString(output));
    }

    private static OptionalDouble peakMegabytes(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
                    .findFirst();
        } catch (IOException endedOrNotLinux) {
            return OptionalDouble.empty();
        }
    }

    private static Path write(Path file) throws IOException {
        Random random = new Random(1);
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("id,customer,city,ordered,amount,p\n");
            for (int id = 0; id < ROWS; id++) {
                out.write(id + ",Customer " + random.nextInt(200_000) + ",Town " + random.nextInt(500) + ","
                        + LocalDate.of(2020, 1, 1).plusDays(random.nextInt(1500)) + ","
                        + random.nextInt(1_000_000) / 100.0
                        + "," + random.nextDouble() + "\n");
            }
        }
        return file;
    }
}
