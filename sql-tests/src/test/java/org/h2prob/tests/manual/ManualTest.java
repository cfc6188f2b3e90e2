package org.h2prob.tests.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.h2.util.ScriptReader;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs each page's SQL on a database of its own, and its Java programs. {@code -Dpage=sql.md} picks one page. */
class ManualTest {
    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicNode> pages() {
        return Stream.concat(
                        Stream.of(Folders.ROOT.resolve("README.md")),
                        Folders.list(Folders.ROOT.resolve("docs"), ".md").stream())
                .filter(page -> page.toString().endsWith(System.getProperty("page", "")))
                .map(page -> assertDoesNotThrow(() -> tests(page)));
    }

    private DynamicNode tests(Path page) throws IOException, SQLException {
        Session session = Session.inMemory();
        List<DynamicTest> tests = new ArrayList<>();
        for (Example example : Example.in(Files.readString(page))) {
            String place = page.getFileName() + ":" + example.line();
            if (example.info().equals("sql")) {
                tests.add(DynamicTest.dynamicTest(place, () -> runSql(place, example, session)));
            } else if (example.info().equals("java") && example.code().contains("static void main")) {
                tests.add(DynamicTest.dynamicTest(place, () -> runJava(place, example)));
            }
        }
        return DynamicContainer.dynamicContainer(
                page.getFileName().toString(), tests.stream().onClose(() -> assertDoesNotThrow(session::close)));
    }

    private static void runSql(String place, Example example, Session session) {
        List<String> statements = new ArrayList<>();
        try (ScriptReader reader = new ScriptReader(new StringReader(example.code()))) {
            reader.setSkipRemarks(true);
            Stream.generate(reader::readStatement)
                    .takeWhile(Objects::nonNull)
                    .filter(sql -> !sql.isBlank())
                    .forEach(statements::add);
        }
        String last = statements.remove(statements.size() - 1);
        assertDoesNotThrow(() -> session.execute(statements.toArray(String[]::new)), place);
        try (Statement statement = session.connection().createStatement()) {
            List<String> header = new ArrayList<>();
            List<List<Object>> rows = new ArrayList<>();
            if (statement.execute(last)) {
                ResultSetMetaData columns = statement.getResultSet().getMetaData();
                for (int i = 1; i <= columns.getColumnCount(); i++) {
                    header.add(columns.getColumnLabel(i));
                }
                rows.addAll(Session.read(statement.getResultSet()));
            }
            if (example.shown() != null && !new ShownResult(example.shown()).matches(header, rows)) {
                fail("%s shows%n%sbut the result is%n%s%n%s", place, example.shown(), header, rows);
            }
        } catch (SQLException e) {
            if (example.shown() == null || !new ShownResult(example.shown()).matches(e)) {
                fail(place + " gave ERROR " + e.getSQLState() + ": " + Session.message(e), e);
            }
        }
    }

    private void runJava(String place, Example example) throws IOException, InterruptedException {
        Path source = Files.writeString(folder.resolve("Program.java"), example.code());
        String output = ChildJvm.likeThisOne().output(source.toString());
        if (example.shown() != null) {
            assertThat(output).as(place).isEqualToNormalizingNewlines(example.shown());
        }
    }
}
