package org.h2prob.tests.benchmark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Dimacs;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.tests.Folders;

/**
 * Times the compilation and counting of formulas: by each method, and beside LogicNG. Every count is checked. All work
 * is on one thread, and a time is its CPU time.
 */
final class Compilers {
    private static final long LIMIT_NANOS = 5_000_000_000L;
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    /** Every method takes about no time on a formula with fewer variables. */
    private static final int SMALL = 70;

    /** Quick work is repeated for this long in each run, so that it is measured once the JIT has compiled it. */
    private static final long RUN_NANOS = 200_000_000;

    private Compilers() {}

    private record Formula(String name, Cnf cnf, BigInteger models) {}

    /** What one compiler made of a formula. */
    record Result(int size, BigInteger models, String methods) {}

    /** The best time with its result, or else why there is none. */
    private record Measure(Result result, double millis, String failure) {}

    static void besideLogicNg(int runs) throws IOException {
        MarkdownTable table = new MarkdownTable(
                "Formula",
                "Variables",
                "Clauses",
                "Methods",
                "Size",
                "Time (ms)",
                "LogicNG size",
                "LogicNG (ms)",
                "Speed-up");
        for (Formula formula : publicFormulas()) {
            Measure ours = measure(formula, runs, stop -> compile(formula.cnf, Method.AUTO, stop));
            Measure theirs = measure(formula, runs, stop -> LogicNg.compile(formula.cnf, stop));
            table.row(
                    formula.name,
                    formula.cnf.variableCount(),
                    formula.cnf.clauseCount(),
                    ours.result == null ? "" : ours.result.methods,
                    ours.result == null ? ours.failure : ours.result.size,
                    ours.millis,
                    theirs.result == null ? theirs.failure : theirs.result.size,
                    theirs.millis,
                    theirs.millis / ours.millis);
        }
    }

    static void byMethod(int runs) throws IOException {
        MarkdownTable table = new MarkdownTable(
                Stream.concat(Stream.of("Formula"), Stream.of(Method.values()).map(Method::toString))
                        .toArray(String[]::new));
        for (Formula formula : formulas()) {
            List<String> cells = new ArrayList<>(List.of(formula.name));
            for (Method method : Method.values()) {
                Measure measure = measure(formula, runs, stop -> compile(formula.cnf, method, stop));
                String format = measure.millis < 10 ? "%,d in %.1f ms" : "%,d in %,.0f ms";
                cells.add(
                        measure.result == null
                                ? measure.failure
                                : String.format(Locale.ROOT, format, measure.result.size, measure.millis));
            }
            table.row(cells.toArray());
        }
    }

    private static Result compile(Cnf cnf, Method method, Runnable stopCheck) {
        try (Budget budget = Budget.of(Long.MAX_VALUE, 1, stopCheck)) {
            KnowledgeCompiler.Compilation compiled = KnowledgeCompiler.compile(cnf, method, budget);
            String methods = compiled.methods().stream().map(Method::toString).collect(Collectors.joining(", "));
            return new Result(compiled.circuit().size(), compiled.circuit().count(budget), methods);
        }
    }

    private static Measure measure(Formula formula, int runs, Function<Runnable, Result> compiler) {
        Result result = null;
        long best = Long.MAX_VALUE;
        long end = CLOCK.getCurrentThreadCpuTime() + runs * RUN_NANOS;
        try {
            for (int run = 0; run < runs || CLOCK.getCurrentThreadCpuTime() < end; run++) {
                long start = CLOCK.getCurrentThreadCpuTime();
                long wallStart = System.nanoTime();
                result = compiler.apply(() -> {
                    // The wall clock is the cheaper one to read.
                    if (System.nanoTime() - wallStart > LIMIT_NANOS
                            && CLOCK.getCurrentThreadCpuTime() - start > LIMIT_NANOS) {
                        throw new CancellationException();
                    }
                });
                best = Math.min(best, CLOCK.getCurrentThreadCpuTime() - start);
                if (!result.models.equals(formula.models)) {
                    throw new AssertionError(formula.name + " has " + formula.models + " models, not " + result.models);
                }
            }
        } catch (IllegalArgumentException outsideClass) {
            return new Measure(null, Double.NaN, "not in class");
        } catch (LimitExceededException | StackOverflowError | OutOfMemoryError tooLarge) {
            return new Measure(null, Double.NaN, "too large");
        } catch (CancellationException tooSlow) {
            return new Measure(null, Double.NaN, "over 5 s");
        }
        return new Measure(result, best / 1e6, "");
    }

    /** Three families made here, on whose counts the methods must agree, and the larger public formulas. */
    private static List<Formula> formulas() throws IOException {
        List<Formula> formulas = new ArrayList<>(List.of(
                windows("intervals-1000", 1000, 60, 140, false),
                windows("arcs-300", 300, 30, 10, true),
                windows("ring-20000", 20_000, 2, 1, true)));
        publicFormulas().stream()
                .filter(formula -> formula.cnf.variableCount() >= SMALL)
                .forEach(formulas::add);
        return formulas;
    }

    private static List<Formula> publicFormulas() throws IOException {
        List<Formula> formulas = new ArrayList<>();
        Optional<Path> folder = Folders.data().map(data -> data.resolve("cnf"));
        if (folder.isPresent()) {
            List<String> lines = Files.readAllLines(folder.get().resolve("counts.csv"));
            for (String line : lines.subList(1, lines.size())) {
                String[] cells = line.split(",");
                try (Budget budget = Budget.standard()) {
                    Cnf cnf =
                            Dimacs.read(folder.get().resolve(cells[0]), budget).cnf();
                    formulas.add(new Formula(cells[0].replace(".cnf", ""), cnf, new BigInteger(cells[3])));
                }
            }
        }
        return formulas;
    }

    /** A positive clause from each variable over the next few, along a line or around a ring. */
    private static Formula windows(String name, int variables, int shortest, int spread, boolean wrap) {
        try (Budget budget = Budget.standard()) {
            Cnf.Builder builder = Cnf.builder(budget);
            Random random = new Random(1);
            for (int start = 0; start < (wrap ? variables : variables - shortest); start++) {
                int end = start + shortest + random.nextInt(spread);
                builder.add(IntStream.range(start, wrap ? end : Math.min(end, variables))
                        .map(v -> Cnf.positive(v % variables))
                        .toArray());
            }
            Cnf cnf = builder.build();
            return new Formula(name, cnf, compile(cnf, Method.AUTO, () -> {}).models);
        }
    }
}
