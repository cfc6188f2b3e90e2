package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the {@code console} blocks of the manual, and compares what a terminal would show.
 *
 * <p>A command starts with {@code $ } and goes on while a quote is open or a line ends with a backslash. In its output,
 * {@code ...} stands for any text. Each page works in a new folder that holds a copy of the examples.
 */
class CommandLineManualTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```console\\R(.*?)^```");
    private static final Pattern STEP =
            Pattern.compile("(?ms)^\\$ ((?:'[^']*+'|\"[^\"]*+\"|\\\\\\n|[^\\n])++)\\n(.*?)(?=^\\$ |\\z)");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|([^\\s\\\\]+)");
    private static final Pattern FILE = Pattern.compile("examples/\\S+|\\w+\\.(csv|txt|gr|html|db|nnf|sdd|vtree)");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "README.md",
                "docs/tutorial.md",
                "docs/command-line.md",
                "docs/files.md",
                "docs/compiler.md",
                "examples/README.md"
            })
    void showsWhatTheCommandsPrint(String page) throws IOException {
        try (Stream<Path> examples = Files.walk(ROOT.resolve("examples"))) {
            for (Path example : examples.toList()) {
                Files.copy(example, folder.resolve(ROOT.relativize(example)));
            }
        }
        for (Matcher block = BLOCK.matcher(Files.readString(ROOT.resolve(page))); block.find(); ) {
            for (Matcher step = STEP.matcher(block.group(1)); step.find(); ) {
                String expected = step.group(2).stripTrailing();
                String actual = run(words(step.group(1)), expected).stripTrailing();
                String pattern = Arrays.stream(expected.split("\\.\\.\\.", -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining(".*", "(?s)", ""));
                if (!actual.matches(pattern)) {
                    assertThat(actual).as("%s: %s", page, step.group(1)).isEqualTo(expected);
                }
            }
        }
    }

    @Test
    void everyExampleIsShown() throws IOException {
        String shown = Files.readString(ROOT.resolve("examples/README.md"));
        try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".sql")))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(shown).contains("$ ./h2prob run examples/" + file.getFileName()));
        }
    }

    private List<String> words(String command) throws IOException {
        List<String> words = new ArrayList<>();
        for (Matcher word = WORD.matcher(command); word.find(); ) {
            String text = word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3);
            if (word.group(2) != null) {
                assertThat(text).as("a shell would expand this").doesNotContain("$", "`", "!", "\\");
                words.add(text);
            } else if (word.group(3) != null && text.endsWith("/*.csv")) {
                try (Stream<Path> files = Files.list(folder.resolve(text.replace("/*.csv", "")))) {
                    files.map(Path::toString)
                            .filter(it -> it.endsWith(".csv"))
                            .sorted()
                            .forEach(words::add);
                }
            } else {
                boolean file = FILE.matcher(text).matches() || words.lastIndexOf("--db") == words.size() - 1;
                words.add(file && !words.isEmpty() ? folder.resolve(text).toString() : text);
            }
        }
        return words;
    }

    /** A {@code cat} of a file that does not exist yet makes it, so that a page can show its own input. */
    private String run(List<String> words, String shown) throws IOException {
        if (words.get(0).equals("cat")) {
            Path file = Path.of(words.get(1));
            return Files.readString(Files.exists(file) ? file : Files.writeString(file, shown + "\n"));
        }
        assertThat(words.get(0)).isEqualTo("./h2prob");
        var terminal = new ByteArrayOutputStream();
        Main.execute(
                InputStream.nullInputStream(),
                terminal,
                terminal,
                words.subList(1, words.size()).toArray(String[]::new));
        return terminal.toString(StandardCharsets.UTF_8).replace(folder + File.separator, "");
    }
}
