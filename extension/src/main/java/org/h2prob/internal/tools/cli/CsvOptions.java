package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.h2prob.internal.tools.csv.CsvTable;
import org.h2prob.internal.tools.csv.DecimalMark;
import org.h2prob.internal.tools.csv.Hints;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that settle what a CSV file leaves open. Each applies to all files of the call. */
final class CsvOptions {
    @Option(
            names = "--probability",
            paramLabel = "[TABLE.]COLUMN",
            description = "The column of probabilities. Default: p, prob, probability or confidence.")
    private List<String> probability = new ArrayList<>();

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
            description = "One character, or tab. Default: detected.")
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
            } else if (value.length() != 1 || "\"\r\n".contains(value)) {
                throw new TypeConversionException("give one character other than a quote, or the word tab");
            }
            return value.charAt(0);
        }
    }

    /** Checks the files from end to end, and tells the user of anything that was decided about them. */
    List<CsvTable> read(List<Path> files, Console console) throws IOException, SQLException {
        Hints hints = new Hints(separator, skip, decimal, dates, probability, text, exclusive, certain);
        List<CsvTable> tables = new ArrayList<>();
        for (Path file : files) {
            tables.add(console.watch(() -> new CsvTable(TextFile.of(file, encoding), hints)));
        }
        hints.checkUsed(tables);
        tables.forEach(table -> table.notes().forEach(console::note));
        noteClashes(tables, console);
        return tables;
    }

    /** H2 joins text to numbers by converting the text, so 007 would match 7 and A7 would be an error. */
    private static void noteClashes(List<CsvTable> tables, Console console) {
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
