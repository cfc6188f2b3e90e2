package org.h2prob.internal.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.concurrent.CompletableFuture;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.ProgressLine;
import org.h2prob.internal.tools.output.ResultPrinter;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ShellTest {
    private final StringWriter shown = new StringWriter();
    private final Console console =
            new Console(InputStream.nullInputStream(), new PrintWriter(shown), new PrintWriter(shown), false);

    @TempDir
    Path folder;

    @Test
    void goesOnAfterAnErrorInAPipe() throws Exception {
        Path csv = Files.writeString(folder.resolve("my birds.csv"), "year,p\nann,0.5");
        Outcome outcome = Outcome.withInput("""
                SELECT nope;
                \\load %s
                CREATE DOMAIN risk AS PROBABILITY; CREATE TABLE a(r risk); CREATE TABLE b(x INT);
                \\tables
                \\columns a
                SELECT year, ';'
                  AS s FROM my_birds;
                quit
                SELECT 'unreached';
                """.formatted(csv), "shell", "--format", "csv");
        assertThat(outcome.out()).isEqualTo("""
                NAME,KIND
                A,uncertain
                B,certain
                MY_BIRDS,uncertain
                NAME,TYPE
                R,RISK
                YEAR,S
                ann,;
                """);
        assertThat(outcome.err()).startsWith("Error: Column \"NOPE\" not found");
        assertThat(outcome.status()).isEqualTo(1);
    }

    @Test
    void editsSeveralLinesCompletesAndRemembers() throws Exception {
        type("CREATE TABLE sighting AS\rSELECT 'wr' || 'en!' AS bird;\rSELECT bir\t FROM sigh\t;\r\\quit\r");
        assertThat(shown.toString()).contains("wren!").doesNotContain("Error");
        assertThat(folder.resolve("history")).content().contains("SELECT bird FROM sighting;");
    }

    @Test
    void cancellingStopsOnlyTheQuery() throws Exception {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:")) {
            Shell shell = new Shell(connection, console, new ResultPrinter());
            var endless = CompletableFuture.supplyAsync(
                    () -> shell.accept("SELECT SUM(SIN(x)) FROM SYSTEM_RANGE(1, 1000000000000);", true));
            while (!endless.isDone()) {
                shell.cancel();
                Thread.sleep(10);
            }
            assertThat(endless.get()).isFalse();
            assertThat(shell.accept("SELECT 6 * 7;", true)).isTrue();
            assertThat(shown.toString()).contains("57014", "42");
        }
    }

    @Test
    void longWorkShowsItsStageAndLeavesNoTrace() throws Exception {
        try (Progress progress = Progress.watch();
                Budget budget = Budget.standard()) {
            budget.stage("compiling");
            budget.advance(2, 5);
            ProgressLine line = new ProgressLine(progress, console.err(), () -> true);
            while (shown.toString().isEmpty()) {
                Thread.sleep(10);
            }
            line.erase();
        }
        assertThat(shown.toString()).contains("compiling 40%").matches("(?s).*\r +\r");
    }

    private void type(String keys) throws Exception {
        try (PipedOutputStream keyboard = new PipedOutputStream();
                Terminal terminal = new DumbTerminal(
                        "test", "xterm", new PipedInputStream(keyboard), new ByteArrayOutputStream(), UTF_8);
                Connection connection = DriverManager.getConnection("jdbc:h2:mem:")) {
            terminal.setSize(new Size(80, 24));
            keyboard.write(keys.getBytes(UTF_8));
            new Prompt(terminal, folder.resolve("history"), connection)
                    .serve(new Shell(connection, console, new ResultPrinter()));
        }
    }
}
