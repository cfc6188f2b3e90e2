package org.h2prob.internal.tools.csv;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * What the user or the file itself says of its layout. Excel writes its separator on a first line, as {@code sep=;}.
 *
 * @param separator null if nobody has named it
 * @param skip the number of lines that are known not to be part of the table
 */
record Declaration(@Nullable Character separator, int skip) {
    private static final Pattern EXCEL = Pattern.compile("(?i)\"?sep=([^\"])\"?[,;\t ]*");

    static Declaration of(TextFile file, Hints hints) throws IOException {
        int skip = Objects.requireNonNullElse(hints.skip(), 0);
        try (BufferedReader reader = file.open()) {
            Matcher excel = EXCEL.matcher(Objects.requireNonNullElse(reader.readLine(), ""));
            return excel.matches()
                    ? new Declaration(
                            Objects.requireNonNullElse(
                                    hints.separator(), excel.group(1).charAt(0)),
                            Math.max(skip, 1))
                    : new Declaration(hints.separator(), skip);
        }
    }

    /** Returns the separators to try: the declared one, or else these. */
    String separators(String usual) {
        return separator == null ? usual : separator.toString();
    }
}
