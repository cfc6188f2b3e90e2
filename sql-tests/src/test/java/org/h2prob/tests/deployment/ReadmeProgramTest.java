package org.h2prob.tests.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.h2prob.H2Prob;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.Folders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README's program prints its two lines and nothing else, wherever the jars stand. */
class ReadmeProgramTest {
    /** The jars that an application inherits. */
    private static final Pattern INHERITED = Pattern.compile(
            "h2prob.*|(h2|calcite|avatica|fastutil|guava|failureaccess|slf4j-api|jspecify|jts"
                    + "|jackson-core-2|json-path|commons-codec|commons-compiler|janino|joou|apiguardian|checker-qual)\\b.*\\.jar");

    @TempDir
    Path folder;

    private static String program() throws IOException {
        String readme = Files.readString(Folders.ROOT.resolve("README.md"));
        int start = readme.indexOf("```java") + "```java".length();
        return readme.substring(start, readme.indexOf("```", start));
    }

    @Test
    void onAClassPathWithOurJarsLast() throws Exception {
        List<Path> reversed = new ArrayList<>(ChildJvm.likeThisOne().classPath());
        Collections.reverse(reversed);
        Path source = Files.writeString(folder.resolve("Birds.java"), program());
        assertThat(new ChildJvm(reversed, ChildJvm.likeThisOne().options()).output(source.toString()))
                .isEqualToNormalizingNewlines("0.625\n0.25\n");
    }

    @Test
    void onTheModulePath() throws Exception {
        assumeTrue(
                Files.isRegularFile(ChildJvm.origin(H2Prob.class)),
                "only the jar is a module, and mvn verify builds it");
        String modules = ChildJvm.likeThisOne().classPath().stream()
                .filter(entry ->
                        INHERITED.matcher(entry.getFileName().toString()).matches())
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
        Path source = Files.writeString(folder.resolve("Birds.java"), "package app;" + program());
        Path descriptor = Files.writeString(folder.resolve("module-info.java"), "module app { requires h2prob; }");
        String classes = folder.resolve("classes").toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-p",
                                modules,
                                "-cp",
                                "",
                                "-d",
                                classes,
                                descriptor.toString(),
                                source.toString()))
                .isZero();
        ChildJvm modular = new ChildJvm(
                List.of(), List.of("-XX:TieredStopAtLevel=1", "-p", classes + File.pathSeparator + modules));
        assertThat(modular.output("--module=app/app.Birds")).isEqualToNormalizingNewlines("0.625\n0.25\n");
    }
}
