package org.h2prob.tests.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.h2prob.tests.Session;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** While a writer moves two tables between two states, every result must be that of one of the states. */
class SnapshotTest {
    private static final int READERS = 8;
    private static final int ROUNDS = 200;
    private static final String JOIN = "$$SELECT a.k FROM a, b WHERE a.k = b.k AND a.k < 3$$";

    private static final List<String> CALLS = List.of(
            "SELECT PROB(" + JOIN + ")",
            "SELECT * FROM PROB_ANSWERS(" + JOIN + ") ORDER BY 1",
            "SELECT FACT, PRIOR, POSTERIOR FROM PROB_FACTS(" + JOIN + ") ORDER BY 1",
            "SELECT PROB, FACT FROM PROB_TOP_WORLDS(" + JOIN + ", 1) ORDER BY 2",
            "SELECT PROB('SELECT 1 FROM a, viewed b WHERE a.k = ? AND a.v = b.k', 1)",
            "SELECT PROB('SELECT 1 FROM a WHERE k = 1 AND v NOT IN (SELECT v FROM b WHERE k = 1)')",
            "SELECT PROB_GIVEN('SELECT 1 FROM a WHERE k = 1', 'SELECT 1 FROM a WHERE k = 1 UNION SELECT 1 FROM b WHERE k = 1')",
            "SELECT * FROM PROB_ANSWERS('WITH RECURSIVE w(n) AS (SELECT v FROM a WHERE k = 1"
                    + " UNION SELECT v FROM w JOIN b ON k = n) SELECT n FROM w') ORDER BY 1");

    @ParameterizedTest
    @ValueSource(ints = {Connection.TRANSACTION_READ_COMMITTED, Connection.TRANSACTION_REPEATABLE_READ})
    void eightReadersSeeOneCommittedStateEach(int isolation) throws Exception {
        String url = Session.sharedUrl();
        ExecutorService pool = Executors.newFixedThreadPool(READERS);
        try (Session writer = Session.open(url).execute(Session.INSTALL)) {
            for (String table : List.of("a", "b")) {
                // Enough rows that a selective query looks them up by index, in several reads.
                writer.execute("CREATE TABLE " + table
                        + "(k INT PRIMARY KEY, v INT, p PROBABILITY) AS SELECT x, x, 0.5 FROM SYSTEM_RANGE(1, 1000)");
            }
            writer.execute("CREATE VIEW viewed AS SELECT k, v FROM b", "SET AUTOCOMMIT FALSE");
            Set<List<Object>> allowed = new HashSet<>();
            for (int state = 0; state < 2; state++) {
                commit(writer, state);
                allowed.addAll(results(writer));
            }
            assertThat(allowed).hasSize(2 * CALLS.size());

            List<Future<Set<List<Object>>>> readers = Stream.generate(() -> pool.submit(() -> read(url, isolation)))
                    .limit(READERS)
                    .toList();
            for (int commits = 0; !readers.stream().allMatch(Future::isDone); commits++) {
                commit(writer, commits % 2);
            }
            Set<List<Object>> seen = new HashSet<>();
            for (Future<Set<List<Object>>> reader : readers) {
                seen.addAll(reader.get());
            }
            assertThat(seen).isSubsetOf(allowed).hasSizeGreaterThan(CALLS.size());
        } finally {
            pool.shutdownNow();
        }
    }

    private static void commit(Session writer, int state) throws SQLException {
        writer.rows("UPDATE a SET v = ?, p = ? WHERE k < 3", 1 + state, state == 0 ? 0.25 : 0.75);
        writer.rows("UPDATE b SET v = ?, p = ? WHERE k < 3", 1 + state, state == 0 ? 0.5 : 0.125);
        writer.connection().commit();
    }

    private static Set<List<Object>> read(String url, int isolation) throws SQLException {
        try (Session reader = Session.open(url)) {
            reader.connection().setTransactionIsolation(isolation);
            Set<List<Object>> seen = new HashSet<>();
            for (int round = 0; round < ROUNDS; round++) {
                seen.addAll(results(reader));
            }
            return seen;
        }
    }

    /** Returns each call with its rows, rounded so that the order of a sum makes no difference. */
    private static List<List<Object>> results(Session session) throws SQLException {
        List<List<Object>> results = new ArrayList<>();
        for (String call : CALLS) {
            Stream<Object> cells = session.rows(call).stream().flatMap(List::stream);
            results.add(List.of(
                    call,
                    cells.map(cell -> cell instanceof Double value ? (Object) value.floatValue() : cell)
                            .toList()));
        }
        return results;
    }
}
