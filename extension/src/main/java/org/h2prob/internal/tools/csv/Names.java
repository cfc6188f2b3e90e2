package org.h2prob.internal.tools.csv;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The names of tables and columns, made so that most need no quotes in SQL. */
final class Names {
    private static final Pattern EXTENSIONS = Pattern.compile("(?i)(?<=.)(\\.(csv|tsv|tab|txt|psv|dat))?(\\.gz)?$");
    private static final Pattern PERCENT = Pattern.compile("(?<=[^_])_?(\\(%\\)|\\[%]|%)$");
    private static final Set<String> PROBABILITY = Set.of("P", "PROB", "PROBABILITY", "CONFIDENCE");

    private Names() {}

    /** Returns the name for a heading: in capitals, with underscores for blanks and hyphens, and no unit of %. */
    static String of(String heading) {
        return PERCENT.matcher(fold(heading)).replaceFirst("");
    }

    static String ofFile(String fileName) {
        return of(EXTENSIONS.matcher(fileName).replaceFirst("").replace('.', '_'));
    }

    /** Returns whether the heading says that the numbers below it are percentages. */
    static boolean isPercent(String heading) {
        return PERCENT.matcher(fold(heading)).find();
    }

    static boolean isUsualForProbability(String column) {
        return PROBABILITY.contains(column);
    }

    /** Returns whether any of the user's references, each COLUMN or TABLE.COLUMN, means this column. */
    static boolean refer(List<String> references, String table, String column) {
        return references.stream().map(Names::of).anyMatch(it -> it.equals(column) || it.equals(table + "." + column));
    }

    private static String fold(String heading) {
        return Records.clean(heading).replaceAll("[\\s\\h-]+", "_").toUpperCase(Locale.ROOT);
    }
}
