package org.h2prob.internal.tools.csv;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the files. Whatever is null or empty is detected.
 *
 * @param skip the number of lines above the header
 * @param probability the columns that hold probabilities
 * @param text the columns to keep as text
 * @param exclusive the columns whose equal values make rows alternatives
 * @param certain the tables to load as certain, whatever their columns are called
 */
public record Hints(
        @Nullable Character separator,
        @Nullable Integer skip,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dates,
        List<String> probability,
        List<String> text,
        List<String> exclusive,
        List<String> certain) {
    /** Says nothing. */
    public static final Hints NONE = new Hints(null, null, null, null, List.of(), List.of(), List.of(), List.of());

    /** The meaning of 01/02/2024. */
    public enum DateOrder {
        DMY,
        MDY
    }

    /** Checks that everything named is in one of the tables, since a mistyped name would change results silently. */
    public void checkUsed(List<CsvTable> tables) {
        for (List<String> columns : List.of(probability, text, exclusive)) {
            for (String column : columns) {
                if (tables.stream().noneMatch(table -> table.has(column))) {
                    throw new IllegalArgumentException("no file has a column '" + column + "'");
                }
            }
        }
        for (String name : certain) {
            if (tables.stream().noneMatch(table -> table.name().equals(Names.of(name)))) {
                throw new IllegalArgumentException("no file makes a table '" + name + "'");
            }
        }
    }
}
