package org.h2prob.tests.cases;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;

/** A parsed case file. Each {@code reset} starts another script, and each script runs on a new database. */
public record CaseFile(String name, List<List<Step>> scripts) {
    private static final String SUFFIX = ".test";

    /** Reads every case file in a folder. */
    public static List<CaseFile> readAll(Path folder) {
        return Folders.list(folder, SUFFIX).stream().map(CaseFile::read).toList();
    }

    /** Reads a file of the folder {@code cases}. */
    public static CaseFile named(String name) {
        return read(Folders.CASES.resolve(name + SUFFIX));
    }

    public static CaseFile read(Path file) {
        try {
            String here = file.toAbsolutePath().getParent().toString().replace("'", "''");
            return parse(
                    file.getFileName().toString().replace(SUFFIX, ""),
                    Files.readString(file).replace("${here}", here));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static CaseFile parse(String name, String text) {
        List<List<Step>> scripts = new ArrayList<>(List.of(new ArrayList<>()));
        List<String> paragraph = new ArrayList<>();
        int lineNumber = 0;
        for (String line : (text + "\n\n").lines().toList()) {
            lineNumber++;
            if (!line.isBlank()) {
                if (!paragraph.isEmpty() || !line.startsWith("#")) {
                    paragraph.add(line);
                }
            } else if (!paragraph.isEmpty()) {
                if (paragraph.equals(List.of("reset"))) {
                    scripts.add(new ArrayList<>());
                } else {
                    String place = name + SUFFIX + ":" + (lineNumber - paragraph.size());
                    scripts.get(scripts.size() - 1).add(Step.parse(place, paragraph));
                }
                paragraph.clear();
            }
        }
        return new CaseFile(name, scripts);
    }

    /** Returns whether the file can run, which those that read public data sets cannot without their folder. */
    public boolean isRunnable() {
        return Folders.data().isPresent()
                || scripts.stream().flatMap(List::stream).noneMatch(Step::needsData);
    }

    /** Runs every script on a database of its own, and fails at the first step that does not do as expected. */
    public void run(Callable<Session> newDatabase) throws Exception {
        for (List<Step> script : scripts) {
            try (Session session = newDatabase.call()) {
                script.forEach(step -> step.run(session));
            }
        }
    }
}
