package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.h2prob.internal.tools.formats.FileFormats;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.table.DecimalMark;
import org.h2prob.internal.tools.table.FileTable;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.Names;
import org.h2prob.internal.tools.text.StoredBytes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that settle what a file of data leaves open. Each applies to all files of the call. */
final class FileOptions {
    /** The name of a file that stands for standard input. */
    static final Path STANDARD_INPUT = Path.of("-");

    /** What the help of each command says of its files. */
    static final String FILES = "CSV, JSON lines or Parquet. Each is a table named after it, and - is the table STDIN.";

    @Option(
            names = "--probability",
            paramLabel = "[TABLE=]VALUE",
            description = "A column, a constant such as 0.9, or an expression such as 'score / 1000'."
                    + " Default: the column p, prob, probability or confidence.")
    private List<String> probability = new ArrayList<>();

    @Option(
            names = "--columns",
            paramLabel = "[TABLE=]A,B",
            description = "The names of the columns, for a file with no header.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--exclusive",
            paramLabel = "[TABLE.]COLUMN",
            description = "Rows with equal values here are alternatives. Repeat it for a key of several columns.")
    private List<String> exclusive = new ArrayList<>();

    @Option(names = "--certain", paramLabel = "TABLE", description = "A table that has no column of probabilities.")
    private List<String> certain = new ArrayList<>();

    @Option(names = "--text", paramLabel = "[TABLE.]COLUMN", description = "A column to keep as text.")
    private List<String> text = new ArrayList<>();

    @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1251. Default: detected.")
    private @Nullable Charset encoding;

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            converter = Separator.class,
            description = "One character, tab or space. Default: detected.")
    private @Nullable Character separator;

    @Option(names = "--skip", paramLabel = "N", description = "The lines above the header. Default: detected.")
    private @Nullable Integer skip;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma. Default: detected.")
    private @Nullable DecimalMark decimal;

    @Option(names = "--dates", paramLabel = "ORDER", description = "dmy or mdy, for dates such as 01/02/2024.")
    private Hints.@Nullable DateOrder dates;

    /** Reads the value of {@code --separator}. */
    static final class Separator implements ITypeConverter<Character> {
        @Override
        public Character convert(String value) {
            if (value.equalsIgnoreCase("tab") || value.equals("\\t")) {
                return '\t';
            } else if (value.equalsIgnoreCase("space")) {
                return ' ';
            } else if (value.length() != 1 || "\"\r\n".contains(value)) {
                throw new TypeConversionException("give one character other than a quote, or the word tab or space");
            }
            return value.charAt(0);
        }
    }

    /** Surveys the files, and tells the user of anything that was decided about them. */
    List<FileTable> read(List<Path> files, Console console) throws IOException, SQLException {
        Hints hints = new Hints(
                separator, skip, decimal, dates, columns, probability, text, exclusive, certain, files.size() > 1);
        if (Collections.frequency(files, STANDARD_INPUT) > 1) {
            throw new Failure("standard input can be read only once, so give - once");
        }
        List<FileTable> tables = new ArrayList<>();
        for (Path file : files) {
            boolean piped = file.equals(STANDARD_INPUT);
            StoredBytes bytes = piped ? console.readInput() : StoredBytes.of(file);
            String table = piped ? "STDIN" : Names.ofFile(String.valueOf(file.getFileName()));
            tables.add(console.watch(() -> FileFormats.read(bytes, table, encoding, hints)));
        }
        try {
            hints.checkUsed(tables);
        } catch (IllegalArgumentException e) {
            // How a file was cut into columns may be why one is missing.
            tables.stream()
                    .flatMap(table -> table.notes().stream())
                    .filter(note -> !note.contains("--probability"))
                    .forEach(console::note);
            throw e;
        }
        tables.forEach(table -> table.notes().forEach(console::note));
        noteClashes(tables, console);
        return tables;
    }

    /** H2 joins text to numbers by converting the text, so 007 would match 7 and A7 would be an error. */
    private static void noteClashes(List<FileTable> tables, Console console) {
        Map<String, Set<String>> types = new TreeMap<>();
        tables.forEach(table -> table.columns()
                .forEach(column -> types.computeIfAbsent(column.name(), name -> new HashSet<>())
                        .add(column.type())));
        types.forEach((name, found) -> {
            if (found.contains("VARCHAR") && found.contains("BIGINT")) {
                console.note(name + " is text in one file and numbers in another; to join them as text, give --text "
                        + name);
            }
        });
    }
}
