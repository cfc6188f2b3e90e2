package org.h2prob.tests.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.Test;

/** H2 closes a database when the heap runs out, so a call that would not fit has to be refused first. */
class SmallHeapTest {
    private static final int AT_ONCE = 4;

    private static final List<String> CALLS = List.of(
            "PROB($$SELECT 1 FROM coin, SYSTEM_RANGE(1, 1e9) r(n), node WHERE MOD(n, 2) + 1 = coin.x AND n / 7 = node.x$$)",
            "* FROM PROB_ANSWERS($$SELECT u.x, v.x FROM node u, node v$$)",
            "* FROM PROB_ANSWERS($$SELECT REPEAT('x', 100000) || x FROM node$$)",
            "* FROM PROB_ANSWERS($$SELECT u.x, v.x, REPEAT('x', 1000) FROM node u, few v$$)",
            "PROB($$SELECT 1 FROM node u, node v, node w WHERE u.x < v.x AND v.x < w.x AND u.x + v.x = w.x$$)",
            "PROB($$" + HardTables.DENSE + "$$)",
            "PROB($$" + HardTables.ENDLESS + "$$)",
            "PROB($$" + HardTables.linkWithEnds(24) + "$$)",
            "* FROM PROB_FACTS($$" + HardTables.linkWithEnds(16) + "$$)",
            "* FROM PROB_FACTS($$" + HardTables.reachability(16) + " WHERE n = 3000$$)",
            "* FROM PROB_WORLDS($$" + HardTables.NEIGHBOURS + "$$, 2000000000)",
            "* FROM PROB_WORLDS($$SELECT 1 FROM few$$, 2000000000)",
            "* FROM PROB_TOP_WORLDS($$SELECT 1 FROM few$$, 2000000000)",
            "* FROM PROB_SAMPLE($$SELECT 1 FROM coin$$, 2000000000, 1)",
            "* FROM PROB_WITNESSES($$SELECT 1 FROM few a, dense b, node c$$, 2000000000)",
            "LENGTH(PROB_EXPORT($$" + HardTables.linkWithEnds(8) + "$$, 'dot'))",
            "LENGTH(PROB_EXPORT($$" + HardTables.linkWithEnds(8) + "$$, 'sdd'))");

    @Test
    void noCallsRunTheHeapOut() throws Exception {
        String output = ChildJvm.likeThisOne()
                .withOptions("-Xmx256m", "-XX:+ExitOnOutOfMemoryError")
                .output(SmallHeapTest.class.getName());
        assertThat(output.lines()).hasSize(2 * CALLS.size()).allMatch(line -> line.matches("(54000|answered) .*"));
    }

    /** Makes every call alone, and then several at once, and prints what became of each. */
    public static void main(String[] args) throws Exception {
        String url = Session.sharedUrl();
        try (Session owner = Session.open(url).execute(Session.INSTALL).execute(HardTables.SCHEMA)) {
            owner.execute(HardTables.grid(8, 1000), HardTables.grid(16, 200), HardTables.grid(24, 26));
            for (int threads : new int[] {1, AT_ONCE}) {
                ExecutorService pool = Executors.newFixedThreadPool(threads);
                try {
                    for (Future<String> outcome : CALLS.stream()
                            .map(call -> pool.submit(() -> attempt(url, call)))
                            .toList()) {
                        System.out.println(outcome.get());
                    }
                } finally {
                    pool.shutdown();
                }
                assertThat(owner.prob(HardTables.EASY)).isEqualTo(HardTables.EASY_PROBABILITY);
            }
        }
    }

    private static String attempt(String url, String call) {
        long start = System.nanoTime();
        String outcome = "answered";
        try (Session session = Session.open(url)) {
            session.execute("SET QUERY_TIMEOUT 60000", "SELECT " + call);
        } catch (SQLException e) {
            outcome = e.getSQLState();
        }
        return "%s after %d ms: %s"
                .formatted(outcome, (System.nanoTime() - start) / 1_000_000, call.replace('\n', ' '));
    }
}
