package org.h2prob.internal.tools.text;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Files that are not text, known by their first bytes, and what to do with each. */
final class OtherFormats {
    private static final String EXPORT = "; export the table as CSV or Parquet";
    private static final String UNPACK = "; unpack it, or pipe it in and give - as the file";

    private static final List<Format> FORMATS = List.of(
            new Format(
                    "PK\\x03\\x04|\\xD0\\xCF\\x11\\xE0",
                    "a workbook or a zip archive, not text; save the sheet as CSV"),
            new Format("BZh[1-9]1AY", "compressed with bzip2" + UNPACK),
            new Format("\\xFD7zXZ", "compressed with xz" + UNPACK),
            new Format("\\x28\\xB5\\x2F\\xFD", "compressed with zstd" + UNPACK),
            new Format("7z\\xBC\\xAF|.{257}ustar[ \\x00]", "an archive; unpack it"),
            new Format("PAR1\\x15", "Parquet, not text. It is read as a table if it is not gzipped"),
            new Format("ARROW1|FEA1", "an Arrow or Feather file" + EXPORT),
            new Format("Obj\\x01", "an Avro file" + EXPORT),
            new Format("\\x93NUMPY|\\x80[\\x02-\\x05]", "a NumPy array or a Python pickle" + EXPORT),
            new Format("RD[XA][23]\\n|X\\n\\x00\\x00", "a file of R's" + EXPORT),
            new Format("\\x89HDF", "an HDF5 file" + EXPORT),
            new Format("SQLite format 3", "an SQLite database" + EXPORT),
            new Format(".{8}DUCK.\\x00", "a DuckDB database" + EXPORT),
            new Format("H:2,block", "an H2 database; open it with --db"),
            new Format("%PDF-|\\x89PNG|\\xFF\\xD8\\xFF", "a document or a picture, not text"));

    private record Format(String start, String description) {}

    private OtherFormats() {}

    /** Returns what the file is, or null if it may be text. Each character of the argument is one byte. */
    static @Nullable String describe(String head) {
        return FORMATS.stream()
                .filter(format -> Pattern.compile(format.start, Pattern.DOTALL)
                        .matcher(head)
                        .lookingAt())
                .map(format -> "this is " + format.description)
                .findFirst()
                .orElse(null);
    }
}
