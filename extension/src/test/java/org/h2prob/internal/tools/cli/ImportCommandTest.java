package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.h2prob.internal.tools.formats.FileFormats;
import org.h2prob.internal.tools.table.FileTable;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.TableLoader;
import org.h2prob.internal.tools.text.StoredBytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportCommandTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Outcome load(Object... args) {
        return Outcome.of(Stream.concat(Stream.of("import", "--db", folder.resolve("db")), Stream.of(args))
                .toArray());
    }

    private String sql(String query) {
        return Outcome.of("run", "--db", folder.resolve("db"), "--format", "csv", "--raw", "-c", query)
                .out();
    }

    @Test
    void aBadValueInAnyFileImportsNothing() throws IOException {
        Outcome outcome = load(file("a.csv", "x,p\n1,0.5"), file("b.csv", "x,p\n1,0.5\n2,1.5"));
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).contains("b.csv, line 3, column P: '1.5'");
        assertThat(folder.resolve("db.mv.db")).doesNotExist();
    }

    @Test
    void aFailureInTheDatabaseLeavesItAsItWas() throws IOException {
        load(file("a.csv", "x,p\n1,0.5"), file("b.csv", "x,p\n1,0.5"));
        sql("CREATE VIEW v AS TABLE b");
        Path changed = file("a.csv", "x,p\n2,0.5");
        assertThat(load(changed).err()).contains("--replace");
        assertThat(load("--replace", changed, folder.resolve("b.csv"), file("c.csv", "x\n1"))
                        .status())
                .isEqualTo(1);
        assertThat(sql("SHOW TABLES")).isEqualTo("TABLE_NAME,TABLE_SCHEMA\nA,PUBLIC\nB,PUBLIC\nV,PUBLIC\n");
        assertThat(sql("TABLE a")).isEqualTo("X,P\n1,0.5\n");
        assertThat(load("--replace", changed).status()).isZero();
        assertThat(sql("TABLE a")).isEqualTo("X,P\n2,0.5\n");
    }

    @Test
    void namesAndValuesStayText() throws IOException {
        Outcome outcome = load(file("o'hara.CSV", "\"a\"\");--\",<script>,p\n');DROP ALL OBJECTS;--,=1+1,1"));
        assertThat(outcome.out())
                .contains("\"O'HARA\"(\"A\"\");_\" VARCHAR, \"<SCRIPT>\" VARCHAR, P PROBABILITY), 1 row");
        assertThat(sql("TABLE \"O'HARA\"")).endsWith("\n');DROP ALL OBJECTS;--,=1+1,1\n");
    }

    @Test
    void optionsSettleWhatTheFileLeavesOpen() throws IOException {
        Path file = file("a.csv", "x;y;z;w\nv;n;d;Score\n1.10;1.234;01/02/2024;1");
        Outcome outcome = load(
                file,
                "--skip=1",
                "--text=v",
                "--decimal=comma",
                "--dates=mdy",
                "--probability=a.score",
                "--separator=;");
        assertThat(outcome.out()).contains("A(V VARCHAR, N BIGINT, D DATE, SCORE PROBABILITY)");
        assertThat(sql("TABLE a")).isEqualTo("V,N,D,SCORE\n1.10,1234,2024-01-02,1\n");
        assertThat(load(file("b.csv", "x,p\na,1013"), "--certain", "b").out()).contains("P BIGINT");
    }

    @Test
    void saysWhenATableIsCertain() throws IOException {
        Path file = file("a.csv", "x,score\n1,0.5");
        assertThat(load(file, "--probability", "scroe").err())
                .isEqualTo("h2prob: no file has a column 'scroe'; A has X, SCORE\n");
        assertThat(load(file).err()).contains("so its rows are certain");
    }

    @Test
    void pointsOutCodesThatAreNumbersInAnotherFile() throws IOException {
        assertThat(load(file("a.csv", "id\n007"), file("b.csv", "id\n7")).err()).contains("--text ID");
    }

    @Test
    void aStoppedImportLeavesNothing() throws Exception {
        FileTable table = FileFormats.read(StoredBytes.of(file("a.csv", "x\n1\n2\n3")), "A", null, Hints.NONE);
        AtomicInteger rows = new AtomicInteger();
        try (Connection connection = DriverManager.getConnection("jdbc:h2:" + folder.resolve("db"))) {
            TableLoader loader = new TableLoader(connection, () -> rows.incrementAndGet() > 2);
            assertThatThrownBy(() -> loader.load(List.of(table), TableLoader.Mode.CREATE))
                    .isInstanceOf(CancellationException.class);
        }
        assertThat(sql("SHOW TABLES")).isEqualTo("TABLE_NAME,TABLE_SCHEMA\n");
    }

    @Test
    void twoFilesCannotMakeOneTable() throws IOException {
        assertThat(load(file("a.csv", "x\n1"), file("a.tsv", "x\n1")).err()).contains("also makes the table A");
    }

    @Test
    void theNextImportDropsTheWorkTableOfOneThatWasKilled() throws IOException {
        String id = "IMPORT_" + UUID.randomUUID();
        sql("CREATE TABLE \"%s\"(x INT); CREATE TABLE \"%1$s_3_1700000000000\"(x INT); CREATE TABLE import_log(x INT)"
                .formatted(id));
        load(file("a.csv", "x,p\n1,0.5"));
        assertThat(sql("SHOW TABLES")).contains("IMPORT_LOG").doesNotContain(id);
    }

    @Test
    void aBackupIsRestoredIntoANewDatabase() throws IOException {
        load(file("a.csv", "x,p\n1,0.5"));
        Path backup = folder.resolve("dump.sql");
        sql("DROP ALIAS PROB_LOG; SCRIPT TO '" + backup + "'");
        Outcome restored =
                Outcome.of("run", "--db", folder.resolve("new"), backup, "-c", "SELECT EXP(PROB_LOG('TABLE a'))");
        assertThat(restored.out()).as(restored.err()).contains("0.5");
    }
}
