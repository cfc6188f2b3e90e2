package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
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
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
                .contains("has probability 0.75", "width is 2");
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
                .contains("50 of 299", "10 of 300", "40 of 300", "Least likely answers", "too many to read");
    }

    private static List<String> explained(String page) {
        return Pattern.compile("<button title='(.*?)'")
                .matcher(page)
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    @Test
    void explainsTheAnswersThatAreAskedFor() throws IOException {
        String links = "1,2,0.9\n2,3,0.5\n3,4,0.2\n4,5,0.99999";
        String all = "SELECT dst FROM link";
        assertThat(explained(report(all, links).out())).containsExactly("Any answer", "2", "3", "4", "5");
        assertThat(explained(report(all, links, "--explain=2").out())).containsExactly("Any answer", "5", "2");
        assertThat(explained(report(all, links, "--explain=least:2").out())).containsExactly("Any answer", "4", "3");
        assertThat(explained(report(all, links, "--explain=dst=3").out())).containsExactly("Any answer", "3");
        assertThat(explained(report(all + " ORDER BY prob LIMIT 1", links).out()))
                .startsWith("Any answer", "4", "3");
        String reach =
                "WITH RECURSIVE r(n) AS (SELECT src FROM link WHERE src = 1 UNION SELECT dst FROM r JOIN link ON src = n) SELECT n FROM r";
        assertThat(explained(report(reach, links).out())).startsWith("Any answer", "5", "4", "3");
        assertThat(Outcome.of("report", all, folder.resolve("link.csv"), "--explain=nine")
                        .err())
                .contains("no possible answer has the value 'nine'");
    }

    /** Each influence is checked against two calls of PROB_GIVEN, with the row as further evidence either way. */
    @ParameterizedTest
    @ValueSource(strings = {"--text=dst", "--exclusive=src"})
    void influencesAreGivenTheEvidence(String option) throws IOException {
        String query = "SELECT 1 FROM link WHERE dst = 'x'";
        String evidence = "SELECT 1 FROM link WHERE dst = 'y' OR src = 'c'";
        String page = report(query, "a,x,0.5\na,y,0.25\nb,x,0.125\nc,x,0.25\nd,y,0.5", option, "--given", evidence)
                .out();
        List<MatchResult> rows = Pattern.compile("LINK\\(&#39;(.)&#39;, &#39;(.)&#39;\\).*?title='(.*?)'")
                .matcher(page.substring(0, page.indexOf("card witnesses")).replace("\n", ""))
                .results()
                .toList();
        assertThat(rows).hasSizeGreaterThanOrEqualTo(4);
        for (MatchResult row : rows) {
            String given =
                    "PROB_GIVEN($$%s$$, $$SELECT 1 WHERE EXISTS (%s) AND %%s EXISTS (SELECT 1 FROM link WHERE src = '%s' AND dst = '%s')$$)"
                            .formatted(query, evidence, row.group(1), row.group(2));
            String expected = Outcome.of(
                            "query",
                            "--format=csv",
                            "SELECT " + given.formatted("") + " - " + given.formatted("NOT") + " AS d",
                            folder.resolve("link.csv"),
                            option)
                    .out();
            assertThat(Double.parseDouble(row.group(3)))
                    .as(row.group())
                    .isCloseTo(Double.parseDouble(expected.substring(2)), within(1e-9));
        }
    }

    @Test
    void aDistributionIsAHistogram() throws IOException {
        assertThat(report("SELECT src, COUNT(*) AS n FROM link GROUP BY src", "a,b,0.5\na,c,0.5\nb,c,0.1")
                        .out())
                .contains("data-chart=histogram><h2>N for a", "data-chart=histogram><h2>N for b")
                .doesNotContain("<button");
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

    @Test
    void equallyLikelyAnswersAreEachChartedOnce() throws IOException {
        List<String> names = IntStream.range(10, 25).mapToObj(i -> "n" + i).toList();
        String page = report("SELECT src FROM link", String.join(",b,0.5\n", names) + ",b,0.5")
                .out();
        names.forEach(name -> assertThat(page).containsOnlyOnce("<td>" + name + "</td>"));
    }
}
