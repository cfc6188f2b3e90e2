package org.h2prob.internal.tools.serve;

import java.util.List;
import java.util.stream.Collectors;
import org.h2prob.internal.tools.sql.Script;

/** The statements that drivers send of their own accord and that H2 lacks, each with one that does the same here. */
final class DriverStatements {
    private static final String NOTHING = "SET @UNUSED = NULL";

    private static final List<Phrase> STATEMENTS = List.of(
            // These change nothing here: doubles are always sent in full, and no client can write.
            new Phrase(
                    "SET (SESSION )?(extra_float_digits|application_name|client_min_messages|standard_conforming_strings"
                            + "|IntervalStyle|bytea_output|CHARACTERISTICS AS TRANSACTION READ (ONLY|WRITE))\\b[^;]*",
                    NOTHING),
            new Phrase("DEALLOCATE [^;]*|DISCARD ALL", NOTHING),
            new Phrase("(BEGIN|START TRANSACTION)\\b[^;]*", "BEGIN"),
            new Phrase("SHOW standard_conforming_strings", "SELECT 'on' AS standard_conforming_strings"),
            new Phrase("SHOW TRANSACTION[ _]ISOLATION( LEVEL)?", "SELECT 'read committed' AS transaction_isolation"));

    private DriverStatements() {}

    /**
     * Returns what H2 is to run for some statements. Nothing follows the last, since H2 would take even a blank after its
     * semicolon for one more statement, whose empty result hides the real one.
     */
    static String forH2(String sql) {
        return Script.parse(sql).statements().stream()
                .map(statement -> translate(statement.sql()))
                .collect(Collectors.joining("\n;"));
    }

    private static String translate(String statement) {
        for (Phrase known : STATEMENTS) {
            if (known.isAllOf(statement)) {
                return known.inH2();
            }
        }
        return PostgresCatalog.isReadBy(statement) ? PostgresCatalog.forH2(statement) : statement;
    }
}
