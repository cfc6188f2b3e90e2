package org.h2prob.internal.tools.table;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the files. Whatever is null or empty is detected.
 *
 * @param skip the number of lines above the header
 * @param columns lists of names for files with no header, each {@code a,b} or {@code TABLE=a,b}
 * @param probability columns that hold probabilities, or expressions that give them, each perhaps after {@code TABLE=}
 * @param text the columns to keep as text
 * @param exclusive the columns whose equal values make rows alternatives
 * @param certain the tables to load as certain, whatever their columns are called
 * @param severalFiles whether the call names more than one file
 */
public record Hints(
        @Nullable Character separator,
        @Nullable Integer skip,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dates,
        List<String> columns,
        List<String> probability,
        List<String> text,
        List<String> exclusive,
        List<String> certain,
        boolean severalFiles) {
    /** Says nothing. */
    public static final Hints NONE =
            new Hints(null, null, null, null, List.of(), List.of(), List.of(), List.of(), List.of(), false);

    private static final Pattern FOR_TABLE = Pattern.compile("(?s)([^=,()<>!'\"]+)=(.+)");

    /** The meaning of 01/02/2024. */
    public enum DateOrder {
        DMY,
        MDY
    }

    /**
     * The value of an option that may start with {@code TABLE=}.
     *
     * @param table the table that it is for, or null for all
     */
    record Setting(@Nullable String table, String value) {
        static Setting of(String option) {
            Matcher parts = FOR_TABLE.matcher(option);
            return parts.matches() && !parts.group(1).matches("(?is)\\s*case\\s.*")
                    ? new Setting(Names.ofFile(parts.group(1)), parts.group(2).strip())
                    : new Setting(null, option.strip());
        }

        /** Returns the settings that name the table, or if there are none, those that name no table. */
        static List<Setting> forTable(List<String> options, String table) {
            List<Setting> all = options.stream().map(Setting::of).toList();
            List<Setting> own =
                    all.stream().filter(it -> table.equals(it.table)).toList();
            return own.isEmpty() ? all.stream().filter(it -> it.table == null).toList() : own;
        }
    }

    /** Returns the headings that were given for a table, or none if its file has a header. */
    public List<String> headings(String table) {
        List<Setting> given = Setting.forTable(columns, table);
        if (given.size() > 1) {
            throw new IllegalArgumentException("--columns is given twice; say which file each is for, as in --columns "
                    + table + "=" + given.get(0).value());
        }
        return given.isEmpty()
                ? List.of()
                : Arrays.stream(given.get(0).value().split(",", -1))
                        .map(String::strip)
                        .toList();
    }

    /** Returns whether the user has named this column as that of the probabilities. */
    public boolean namesProbability(String table, String column) {
        List<String> own = Setting.forTable(probability, table).stream()
                .map(Setting::value)
                .toList();
        return Names.refer(own, table, column) || Names.refer(probability, table, column);
    }

    /** Checks that everything named is in one of the tables, since a mistyped name would change results silently. */
    public void checkUsed(List<FileTable> tables) {
        for (String column : Stream.concat(text.stream(), exclusive.stream()).toList()) {
            if (tables.stream().noneMatch(table -> table.has(column))) {
                throw noColumn(column, tables);
            }
        }
        Stream.concat(
                        columns.stream(),
                        probability.stream().filter(it -> tables.stream().noneMatch(table -> table.has(it))))
                .map(option -> Setting.of(option).table())
                .filter(Objects::nonNull)
                .forEach(name -> checkTable(name, tables));
        certain.forEach(name -> checkTable(name, tables));
        for (String option : probability) {
            Setting setting = Setting.of(option);
            if (tables.stream().noneMatch(table -> table.has(option) || table.takesProbabilityFrom(setting))) {
                throw ProbabilityExpression.isName(setting.value())
                        ? noColumn(setting.value(), tables)
                        : new IllegalArgumentException(ProbabilityExpression.whyUnused(setting.value(), tables));
            }
        }
    }

    private static void checkTable(String name, List<FileTable> tables) {
        if (tables.stream().noneMatch(table -> table.name().equals(Names.of(name)))) {
            throw new IllegalArgumentException("no file makes a table '" + name + "'");
        }
    }

    private static IllegalArgumentException noColumn(String column, List<FileTable> tables) {
        return new IllegalArgumentException("no file has a column '" + column + "'"
                + tables.stream()
                        .map(table -> "; " + table.name() + " has " + String.join(", ", table.namesInFile()))
                        .collect(Collectors.joining()));
    }
}
