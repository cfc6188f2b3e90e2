package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
    private static final String MARKUP = "</svg><script>document.title='x'</script><img src=x>&amp;";
    private static final String PATHS = "SELECT a.src AS \"<i>\" FROM link a JOIN link b ON a.dst = b.src";

    /** Uses the page as a reader would, and leaves what it saw in an element that the test reads. */
    private static final String VISIT = """
            <script>
            const all = selector => [...document.querySelectorAll(selector)].filter(it => it.getBoundingClientRect().width > 0);
            const texts = selector => all(selector).map(it => it.textContent).join("|");
            const width = it => it.getBoundingClientRect().width;
            const seen = [document.title, texts("#answers td.number"), texts(".explanation > h2")];
            seen.push(all("#answers .bar").map(bar => (width(bar) / width(bar.parentNode)).toFixed(2)).join("|"));
            all("nav button")[2].click();
            seen.push(texts(".explanation > h2 span"), texts(".facts td.number"), texts(".witnesses td.number"));
            seen.push(`${all("svg.instance .element").length} values, ${all(".bag").length} bags, ${all("svg.circuit").length} circuit`);
            all(".facts .row")[0].dispatchEvent(new MouseEvent("mouseover", {bubbles: true}));
            seen.push(`lit ${all("svg.instance .lit").length}, injected ${document.querySelectorAll("img, i").length}`);
            seen.push(`overflow ${document.documentElement.scrollWidth > innerWidth}, fetched ${performance.getEntriesByType("resource").length}`);
            document.body.replaceChildren(`\\n${seen.join("\\n")}\\n`);
            </script>""";

    @TempDir
    Path folder;

    private Outcome report(String query, String links, String... options) throws IOException {
        Path file = Files.writeString(folder.resolve("link.csv"), "src,dst,p\n" + links);
        Outcome outcome = Outcome.of(Stream.concat(Stream.of("report", query, file), Stream.of(options))
                .toArray());
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return outcome;
    }

    private String paths() throws IOException {
        return report(PATHS, "a,b,0.5\nb,c,0.8\n" + MARKUP + ",b,0.25").out();
    }

    @Test
    void dataStaysText() throws IOException {
        assertThat(paths())
                .containsOnlyOnce("<script>")
                .contains("&lt;img src=x&gt;&amp;amp;")
                .doesNotContain("<img", "<i>", "http:", "https:");
    }

    @Test
    void worksInABrowser() throws Exception {
        Optional<Path> browser = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(place -> Stream.of(Path.of(place, "chromium"), Path.of(place, "google-chrome")))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(browser.isPresent(), "Chromium is not on the PATH");
        Path page = Files.writeString(folder.resolve("report.html"), paths() + VISIT);
        assertThat(open(browser.get(), page)).contains("""
                h2prob report
                0.4|0.2
                Any answer has probability 0.5
                0.40|0.20
                has probability 0.2
                0.8|0.25
                0.2
                3 values, 2 bags, 1 circuit
                lit 1, injected 0
                overflow false, fetched 0
                """);
    }

    @Test
    void negationHasNoWitnessesAndInfluencesOfBothSigns() throws IOException {
        assertThat(report("SELECT src FROM link EXCEPT SELECT dst FROM link", "a,b,0.5\nb,a,0.9")
                        .out())
                .contains("has no witnesses", "bar negative");
    }

    @Test
    void drawsRecursionAndAlternatives() throws IOException {
        String reach =
                "WITH RECURSIVE r(n) AS (SELECT 'a' UNION SELECT dst FROM r JOIN link ON src = n) SELECT 1 FROM r WHERE n = 'c'";
        assertThat(report(reach, "a,b,0.5\nb,c,0.5\na,c,0.5", "--exclusive=src").out())
                .contains("has probability 0.75", "width 2");
    }

    @Test
    void saysSoWhenThereIsNothingToExplain() throws IOException {
        assertThat(report(PATHS, "a,b,0.5").out()).contains("no possible answer", "No set of rows");
        assertThat(report("SELECT 1 FROM link", "a,b,0.5").out()).contains("nothing to decompose");
        assertThat(report("SELECT src FROM link", "a,b,0.5", "--certain=link").out())
                .contains("reads no uncertain table", "No uncertain row is needed");
    }

    @Test
    void largeResultsAreCutAndSaySo() throws IOException {
        String chain = IntStream.range(0, 300)
                .mapToObj(i -> i + "," + (i + 1) + ",0.1\n")
                .collect(Collectors.joining());
        assertThat(report(PATHS, chain, "--explain=1").out())
                .contains("top 50 of 299", "top 10 of 300", "top 40 of 300", "too many to read");
    }

    @Test
    void doesNotOverwriteData() {
        assertThat(Outcome.of("report", "SELECT 1", "-o", "link.csv").status()).isEqualTo(2);
    }

    private String open(Path browser, Path page) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                browser.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=1280,900",
                "--dump-dom"));
        if (System.getProperty("user.name").equals("root")) {
            // Chromium cannot start its sandbox as root.
            command.add("--no-sandbox");
        }
        command.add(page.toUri().toString());
        Path seen = folder.resolve("seen");
        Process process = new ProcessBuilder(command)
                .redirectOutput(seen.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        return Files.readString(seen);
    }
}
