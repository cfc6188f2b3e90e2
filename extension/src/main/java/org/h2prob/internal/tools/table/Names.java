package org.h2prob.internal.tools.table;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The names of tables and columns, made so that most need no quotes in SQL. */
public final class Names {
    private static final Pattern EXTENSIONS = Pattern.compile(
            "(?i)(?<=.)(\\.(csv|tsv|tab|txt|psv|dat|edges|edgelist|mtx|json|jsonl|ndjson|parquet|pq))?(\\.gz)?$");
    private static final Pattern PERCENT = Pattern.compile("(?<=[^_])_?(\\(%\\)|\\[%]|%)$");
    private static final Set<String> PROBABILITY = Set.of("P", "PROB", "PROBABILITY", "CONFIDENCE");

    private static final int MAX_LENGTH = 256;

    private Names() {}

    /** Returns the name for a heading: in capitals, with underscores for blanks and hyphens, and no unit of %. */
    public static String of(String heading) {
        return PERCENT.matcher(fold(heading)).replaceFirst("");
    }

    /** Returns the name of the table that a file makes. */
    public static String ofFile(String fileName) {
        return of(EXTENSIONS.matcher(fileName).replaceFirst("").replace('.', '_'));
    }

    /** Returns whether the heading says that the numbers below it are percentages. */
    public static boolean isPercent(String heading) {
        return PERCENT.matcher(fold(heading)).find();
    }

    /** Returns whether a column of this name holds probabilities, unless the user says otherwise. */
    public static boolean isUsualForProbability(String column) {
        return PROBABILITY.contains(column);
    }

    /** Returns whether any of the user's references, each COLUMN or TABLE.COLUMN, means this column. */
    public static boolean refer(List<String> references, String table, String column) {
        return references.stream().map(Names::of).anyMatch(it -> it.equals(column) || it.equals(table + "." + column));
    }

    private static String fold(String heading) {
        return CellText.clean(heading).replaceAll("[\\s\\h-]+", "_").toUpperCase(Locale.ROOT);
    }

    /**
     * Returns the names for a file's headings. A column with none, such as a data frame's index, is named by its place.
     *
     * @throws IllegalArgumentException if a name is too long, or comes twice
     */
    public static List<String> ofAll(List<String> headings) {
        Set<String> names = new LinkedHashSet<>();
        for (String heading : headings) {
            int place = names.size() + 1;
            String name = ofHeading(heading, place);
            if (name.length() > MAX_LENGTH) {
                throw new IllegalArgumentException(
                        "the name of column " + place + " is over " + MAX_LENGTH + " characters long");
            } else if (!names.add(name)) {
                throw new IllegalArgumentException("two columns are named " + name + "; rename one");
            }
        }
        return List.copyOf(names);
    }

    /** Returns the name for the heading at a place, counted from 1. */
    public static String ofHeading(String heading, int place) {
        return of(heading).isEmpty() ? "COLUMN" + place : of(heading);
    }

    /** Returns a name as it would be typed in an expression. */
    static String inSql(String name) {
        return name.matches("[A-Z_][A-Z0-9_]*") ? name : '"' + name.replace("\"", "\"\"") + '"';
    }
}
