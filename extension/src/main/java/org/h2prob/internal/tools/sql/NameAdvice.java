package org.h2prob.internal.tools.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.api.ErrorCode;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.table.Names;

/** Advice on a table or column that H2 did not find: the name that was probably meant, or else those that there are. */
final class NameAdvice {
    private static final Pattern NAME = Pattern.compile("\"(.*?)\" not found");
    private static final Pattern FILE_AS_TABLE = Pattern.compile(
            "(?i)\\b(?:FROM|JOIN)\\s+['\"]?(?:[^\\s'\"]*/)?([^\\s'\"/]+\\.(?:csv|tsv|txt|jsonl?|parquet)(?:\\.gz)?)\\b");
    private static final Set<Integer> NAMES_NO_TABLE = Set.of(
            ErrorCode.SYNTAX_ERROR_1,
            ErrorCode.SYNTAX_ERROR_2,
            ErrorCode.SCHEMA_NOT_FOUND_1,
            ErrorCode.TABLE_OR_VIEW_NOT_FOUND_1,
            ErrorCode.TABLE_OR_VIEW_NOT_FOUND_DATABASE_EMPTY_1);
    private static final int MAX_LISTED = 30;

    private final Connection connection;
    private final String sql;

    NameAdvice(Connection connection, String sql) {
        this.connection = connection;
        this.sql = sql;
    }

    Optional<String> on(SQLException error) throws SQLException {
        Matcher file = FILE_AS_TABLE.matcher(sql);
        if (file.find() && NAMES_NO_TABLE.contains(error.getErrorCode())) {
            return Optional.of("A query cannot name a file. Give the file to the command, and write its table here: "
                    + Catalog.asTyped(connection, Names.ofFile(file.group(1))) + ".");
        }
        return switch (error.getErrorCode()) {
            case ErrorCode.COLUMN_NOT_FOUND_1 -> onColumn(missingName(error));
            case ErrorCode.TABLE_OR_VIEW_NOT_FOUND_1, ErrorCode.TABLE_OR_VIEW_NOT_FOUND_WITH_CANDIDATES_2 ->
                onTable(missingName(error));
            case ErrorCode.SYNTAX_ERROR_1, ErrorCode.SYNTAX_ERROR_2 -> onKeyword(Failure.describe(error));
            default -> Optional.empty();
        };
    }

    /** Returns the name that the error is about, without any table before it. */
    static String missingName(SQLException error) {
        Matcher name = NAME.matcher(Failure.describe(error));
        return name.find() ? name.group(1).substring(name.group(1).lastIndexOf('.') + 1) : "";
    }

    private Optional<String> onTable(String name) throws SQLException {
        List<String> tables = Catalog.tables(connection);
        Optional<String> near = nearest(name, tables);
        if (near.isPresent()) {
            return Optional.of("Did you mean " + Catalog.asTyped(connection, near.get()) + "?");
        }
        return tables.isEmpty() ? Optional.empty() : Optional.of("The tables are " + list(tables) + ".");
    }

    private Optional<String> onColumn(String name) throws SQLException {
        List<String> all = new ArrayList<>();
        StringJoiner lists = new StringJoiner("; ", "", ".");
        for (String table : tablesNamed()) {
            List<String> columns = Catalog.columns(connection, table);
            all.addAll(columns);
            lists.add(table + " has " + list(columns));
        }
        Optional<String> near = all.contains(name) ? Optional.empty() : nearest(name, all);
        if (near.isPresent()) {
            return Optional.of("Did you mean " + Catalog.asTyped(connection, near.get()) + "?");
        } else if (sql.contains('"' + name + '"')) {
            return Optional.of("Double quotes make a name. Text goes in single quotes: '" + name + "'.");
        }
        return all.isEmpty() ? Optional.empty() : Optional.of(lists.toString());
    }

    /** H2 marks the place of a syntax error with [*], which is at or soon after a keyword that was meant as a name. */
    private Optional<String> onKeyword(String message) throws SQLException {
        for (String table : tablesNamed()) {
            List<String> names = new ArrayList<>(Catalog.columns(connection, table));
            names.add(table);
            for (String name : names) {
                String typed = Catalog.asTyped(connection, name);
                String bare = "(?<![\\w\"])" + Pattern.quote(name) + "\\b";
                if (!typed.equals(name)
                        && Pattern.compile("(?i)\\[\\*]" + bare + "|" + bare + "\\s*\\[\\*]")
                                .matcher(message)
                                .find()) {
                    return Optional.of("If you mean the " + (name.equals(table) ? "table" : "column of " + table)
                            + ", write " + typed + ", in double quotes.");
                }
            }
        }
        return Optional.empty();
    }

    /** Returns the tables whose names occur in the statement, also inside its quoted queries. */
    private List<String> tablesNamed() throws SQLException {
        return Catalog.tables(connection).stream()
                .filter(table -> Pattern.compile("(?iu)(?<![\\p{L}\\d_])" + Pattern.quote(table) + "(?![\\p{L}\\d_])")
                        .matcher(sql)
                        .find())
                .toList();
    }

    private String list(List<String> names) throws SQLException {
        StringJoiner list = new StringJoiner(", ", "", names.size() > MAX_LISTED ? " and more" : "");
        for (String name : names.subList(0, Math.min(names.size(), MAX_LISTED))) {
            list.add(Catalog.asTyped(connection, name));
        }
        return list.toString();
    }

    /** Returns the candidate that is fewest slips away, if those are at most one for every three letters. */
    static Optional<String> nearest(String name, List<String> candidates) {
        return candidates.stream()
                .filter(candidate -> slips(name, candidate) <= name.length() / 3)
                .min(Comparator.comparingInt(candidate -> slips(name, candidate)));
    }

    /** Returns the edit distance without regard to case, in which swapping two neighbours is one step. */
    private static int slips(String one, String other) {
        String a = one.toUpperCase(Locale.ROOT);
        String b = other.toUpperCase(Locale.ROOT);
        int[][] distance = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    distance[i][j] = i + j;
                    continue;
                }
                int replaced = distance[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                boolean swapped =
                        i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1);
                int best = Math.min(replaced, 1 + Math.min(distance[i - 1][j], distance[i][j - 1]));
                distance[i][j] = swapped ? Math.min(best, distance[i - 2][j - 2] + 1) : best;
            }
        }
        return distance[a.length()][b.length()];
    }
}
