package org.h2prob.tests.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Stops work that would run for minutes. The second that it may take to stop is counted in each thread's processor
 * time, which a busy machine does not stretch.
 */
class CancellationTest {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final String CANCELLED = "57014";
    private static final int DELAY_MILLIS = 400;

    private static Session session;
    private static ExecutorService caller;

    @BeforeAll
    static void load() throws SQLException {
        caller = Executors.newSingleThreadExecutor();
        session = Session.inMemory().execute(HardTables.SCHEMA);
        session.execute(HardTables.grid(20, 1000), HardTables.grid(8, 2000), "SET @PROB_MAX_DERIVED = 2000000000");
        assertThat(session.prob(HardTables.EASY)).isEqualTo(HardTables.EASY_PROBABILITY);
    }

    @AfterAll
    static void close() throws SQLException {
        caller.shutdown();
        session.close();
    }

    static Stream<Named<String>> stages() {
        return Stream.of(
                call(
                        "reading",
                        "PROB($$SELECT 1 FROM coin WHERE x IN (SELECT x FROM SYSTEM_RANGE(1, 1e12) WHERE MOD(x, 7) > 7)$$)"),
                call(
                        "evaluating a condition",
                        "PROB($$SELECT 1 FROM node u, node v WHERE u.x < 3000 AND v.x < 3000 AND LENGTH(REPEAT('x', u.x + v.x) || u.x) < 0$$)"),
                call("deriving", "PROB($$" + HardTables.ENDLESS + "$$)"),
                call("compiling", "PROB($$" + HardTables.linkWithEnds(20) + "$$)"),
                call("compiling a recursion", "PROB($$" + HardTables.reachability(8) + " WHERE n = 15999$$)"),
                call("estimating", "PROB_APPROX($$" + HardTables.DENSE + "$$, 0.002, 0.001)"),
                call(
                        "estimating a negation",
                        "PROB_APPROX($$SELECT 1 WHERE NOT EXISTS (" + HardTables.DENSE + ")$$, 0.002, 0.001)"),
                call("Shapley values", "* FROM PROB_SHAPLEY($$" + HardTables.linkWithEnds(8) + "$$)"),
                call("sampling", "* FROM PROB_SAMPLE($$SELECT 1 FROM node$$, 1000000, 1)"),
                call("counting", "PROB_COUNT($$" + HardTables.linkWithEnds(8) + "$$)"));
    }

    private static Named<String> call(String stage, String call) {
        return Named.of(stage, "SELECT " + call);
    }

    @ParameterizedTest
    @MethodSource("stages")
    void cancelStops(String sql) throws Exception {
        try (Statement statement = session.connection().createStatement()) {
            Future<SQLException> error = start(statement, sql);
            Thread.sleep(DELAY_MILLIS);
            statement.cancel();
            assertStops(error);
        }
    }

    @ParameterizedTest
    @MethodSource("stages")
    void aTimeoutStops(String sql) throws Exception {
        try (Statement statement = session.connection().createStatement()) {
            statement.execute("SET QUERY_TIMEOUT " + DELAY_MILLIS / 2);
            Future<SQLException> error = start(statement, sql);
            Thread.sleep(DELAY_MILLIS / 2);
            assertStops(error);
        }
    }

    private static Future<SQLException> start(Statement statement, String sql) throws InterruptedException {
        CountDownLatch started = new CountDownLatch(1);
        Future<SQLException> error = caller.submit(() -> {
            started.countDown();
            return catchThrowableOfType(SQLException.class, () -> statement.execute(sql));
        });
        started.await();
        return error;
    }

    private static void assertStops(Future<SQLException> error) throws Exception {
        Map<Long, Long> before = processorTimes();
        SQLException thrown = error.get(1, TimeUnit.MINUTES);
        Map<Long, Long> after = processorTimes();
        // A thread that has reported its end may need a moment more to leave our code.
        List<String> working = workingThreads();
        for (int i = 0;
                i < 50 && !working.isEmpty() && working.stream().allMatch(frame -> frame.contains(".Parallel"));
                i++) {
            Thread.sleep(10);
            working = workingThreads();
        }
        session.execute("SET QUERY_TIMEOUT 0");
        assertThat((Throwable) thrown).hasFieldOrPropertyWithValue("SQLState", CANCELLED);
        after.forEach((thread, nanos) -> assertThat(Duration.ofNanos(nanos - before.getOrDefault(thread, 0L)))
                .isLessThan(Duration.ofSeconds(1)));
        assertThat(working).isEmpty();
        assertThat(session.prob(HardTables.EASY)).isEqualTo(HardTables.EASY_PROBABILITY);
    }

    private static Map<Long, Long> processorTimes() {
        return LongStream.of(THREADS.getAllThreadIds())
                .boxed()
                .collect(Collectors.toMap(id -> id, THREADS::getThreadCpuTime));
    }

    private static List<String> workingThreads() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Stream::of)
                .map(StackTraceElement::toString)
                .filter(frame -> frame.matches(".*org\\.h2prob\\.(compiler|lineage|internal)\\..*"))
                // A worker that has reported its end may still be returning from the pool's own code.
                .filter(frame -> !frame.contains(".parallel."))
                .toList();
    }
}
