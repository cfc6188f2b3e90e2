package org.h2prob.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where the tests find their files. */
public final class Folders {
    /** This module's folder. Maven and the benchmark script set the property. */
    public static final Path MODULE =
            Path.of(System.getProperty("basedir", ".")).toAbsolutePath().normalize();

    public static final Path ROOT = MODULE.getParent();
    public static final Path CASES = MODULE.resolve("cases");
    public static final Path WORKLOADS = MODULE.resolve("workloads");

    public static final Path OTHER_JARS = MODULE.resolve("target/other-jars");

    private Folders() {}

    /** Returns the folder of public data sets that {@code -Ddata} names. They are not part of the repository. */
    public static Optional<Path> data() {
        return Optional.ofNullable(System.getProperty("data")).map(ROOT::resolve);
    }

    /** Returns the files of a folder whose names have the given ending, in order. */
    public static List<Path> list(Path folder, String ending) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(ending))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
