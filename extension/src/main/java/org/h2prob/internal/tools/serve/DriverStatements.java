package org.h2prob.internal.tools.serve;

import java.util.List;
import java.util.regex.Pattern;

/** The statements that drivers send of their own accord and that H2 lacks, each with one that does the same here. */
final class DriverStatements {
    private static final String NOTHING = "SET @UNUSED = NULL";

    private static final List<Translation> STATEMENTS = List.of(
            // These change nothing here: doubles are always sent in full, and no client can write.
            new Translation(
                    "SET (SESSION )?(extra_float_digits|application_name|client_min_messages|standard_conforming_strings"
                            + "|IntervalStyle|bytea_output|CHARACTERISTICS AS TRANSACTION READ (ONLY|WRITE))\\b[^;]*",
                    NOTHING),
            new Translation("DEALLOCATE ALL|DISCARD ALL", NOTHING),
            new Translation("(BEGIN|START TRANSACTION)\\b[^;]*", "BEGIN"),
            new Translation("SHOW standard_conforming_strings", "SELECT 'on' AS standard_conforming_strings"),
            new Translation(
                    "SHOW TRANSACTION[ _]ISOLATION( LEVEL)?", "SELECT 'read committed' AS transaction_isolation"));

    /** For the queries with which drivers and psql list tables and columns. */
    private static final List<Translation> CATALOG_PHRASES = List.of(
            new Translation("OPERATOR\\(pg_catalog\\.~~\\)", "LIKE"),
            new Translation("OPERATOR\\(pg_catalog\\.([^)]+)\\)", "$1"),
            new Translation("::pg_catalog\\.oid\\[]", ""),
            new Translation("\\(pg_catalog\\.current_schemas\\(true\\)\\)\\[1]", "CURRENT_SCHEMA"),
            new Translation("pg_catalog\\.pg_class\\.relpersistence", "'p'"),
            new Translation("pg_catalog\\.replace\\(", "REPLACE("),
            new Translation("pg_catalog\\.pg_get_userbyid\\(c\\.relowner\\)", "CURRENT_USER"));

    private record Translation(Pattern original, String inH2) {
        Translation(String original, String inH2) {
            this(Pattern.compile(original, Pattern.CASE_INSENSITIVE), inH2);
        }
    }

    private DriverStatements() {}

    static String forH2(String sql) {
        // H2 takes blanks after the last semicolon for one more statement, whose empty result hides the real one.
        int end = sql.length();
        while (end > 0 && (sql.charAt(end - 1) == ';' || sql.charAt(end - 1) <= ' ')) {
            end--;
        }
        String text = sql.substring(0, end);
        for (Translation statement : STATEMENTS) {
            if (statement.original.matcher(text.stripLeading()).matches()) {
                return statement.inH2;
            }
        }
        if (readsCatalog(text)) {
            for (Translation phrase : CATALOG_PHRASES) {
                text = phrase.original.matcher(text).replaceAll(phrase.inH2);
            }
        }
        return text;
    }

    static boolean readsCatalog(String sql) {
        return sql.contains(" pg_catalog.pg_");
    }
}
