package org.h2prob.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Another Java process, for what depends on the heap, the class path or a first start. */
public record ChildJvm(List<Path> classPath, List<String> options) {
    private static final int TIMEOUT_MINUTES = 5;

    public record Exit(int status, String out, String err) {}

    /** Has the class path of the tests. */
    public static ChildJvm likeThisOne() {
        String[] entries = System.getProperty("java.class.path").split(File.pathSeparator);
        return new ChildJvm(
                Stream.of(entries).map(Path::of).toList(),
                List.of("-XX:TieredStopAtLevel=1", "-Dbasedir=" + Folders.MODULE));
    }

    /** Returns the jar or folder that a class came from. */
    public static Path origin(Class<?> type) {
        return Path.of(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString()));
    }

    public ChildJvm keeping(Predicate<Path> entries) {
        return new ChildJvm(classPath.stream().filter(entries).toList(), options);
    }

    /** Puts an entry first on the class path. */
    public ChildJvm with(Path entry) {
        return new ChildJvm(Stream.concat(Stream.of(entry), classPath.stream()).toList(), options);
    }

    public ChildJvm withOptions(String... more) {
        return new ChildJvm(
                classPath, Stream.concat(options.stream(), Stream.of(more)).toList());
    }

    /** Runs a class or a source file to its end. */
    public Exit run(String main, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(options);
        command.addAll(List.of(
                "-cp", classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)), main));
        command.addAll(List.of(arguments));
        Path out = Files.createTempFile("h2prob", ".out");
        Path err = Files.createTempFile("h2prob", ".err");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
        // A JVM reports these variables on standard error.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "JDK_JAVA_OPTIONS"));
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            assertThat(process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES))
                    .as("%s ends", main)
                    .isTrue();
            return new Exit(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }

    /** As {@link #run}, for a program that should succeed and write nothing to standard error. Returns its output. */
    public String output(String main, String... arguments) throws IOException, InterruptedException {
        Exit exit = run(main, arguments);
        assertThat(exit.status() == 0 && exit.err().isEmpty())
                .withFailMessage("%s", exit)
                .isTrue();
        return exit.out();
    }
}
