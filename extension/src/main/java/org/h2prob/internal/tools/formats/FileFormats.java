package org.h2prob.internal.tools.formats;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.regex.Pattern;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.internal.tools.csv.CsvFile;
import org.h2prob.internal.tools.table.FileTable;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.RowSource;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.StoredBytes;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/** Chooses the reader for a file by what is in it, since a pipe has no extension and people's extensions mislead. */
public final class FileFormats {
    private static final int HEAD_CHARACTERS = 4096;

    private static final Pattern MARKUP = Pattern.compile("(?i)\\s*<(\\?xml|!doctype|html|graphml)");
    private static final Pattern FORMULA = Pattern.compile("(?m)^p (w?cnf|tw) \\d+ \\d+");
    private static final String GIT_POINTER = "version https://git-lfs.";

    private FileFormats() {}

    /**
     * Surveys a file as the table of this name.
     *
     * @param encoding that of a text file, or null to detect it
     */
    public static FileTable read(StoredBytes bytes, String table, @Nullable Charset encoding, Hints hints)
            throws IOException {
        Progress.current().stage("checking " + bytes.name());
        RowSource source = ParquetFile.isParquet(bytes)
                ? new ParquetFile(bytes)
                : textSource(new TextFile(bytes, encoding), table, hints);
        return new FileTable(source, table, hints);
    }

    private static RowSource textSource(TextFile file, String table, Hints hints) throws IOException {
        CharBuffer head = CharBuffer.allocate(HEAD_CHARACTERS);
        try (BufferedReader reader = file.open()) {
            reader.read(head);
        }
        head.flip();
        if (hints.separator() == null) {
            if (JsonFile.startsWith(head)) {
                return new JsonFile(file, hints);
            } else if (MARKUP.matcher(head).lookingAt()) {
                throw new BadFileException(file.name(), "this is XML or a web page, not a table; save the data as CSV");
            } else if (FORMULA.matcher(head).find()) {
                throw new BadFileException(
                        file.name(),
                        "this is a DIMACS file, not a table; 'h2prob count' and 'h2prob decompose' read those");
            } else if (head.toString().startsWith(GIT_POINTER)) {
                throw new BadFileException(
                        file.name(), "this is only Git's pointer to the data; fetch that with 'git lfs pull'");
            }
        }
        return new CsvFile(file, table, hints);
    }
}
