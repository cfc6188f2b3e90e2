package org.h2prob.internal.tools.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.h2prob.internal.tools.sql.Script;

/**
 * Makes H2 answer the queries with which clients list the tables and their columns.
 *
 * <p>H2 has some of PostgreSQL's catalog, with some of its columns. A query that reads it gets fuller versions of those
 * tables put before it, from {@code catalog.sql}. Nothing is added to the database, so users see nothing of them.
 *
 * <pre>
 * SELECT c.relname FROM pg_catalog.pg_class c WHERE pg_catalog.pg_table_is_visible(c.oid)
 * WITH pg_class AS (…) SELECT c.relname FROM pg_class c WHERE c.relvisible
 * </pre>
 *
 * <p>Keys, indexes and functions are not listed. Clients ask for those in syntax that H2 lacks, and need them only to write.
 */
final class PostgresCatalog {
    private static final Map<String, String> TABLES = readTables();
    private static final String UNLISTED = "pg_(index|constraint|trigger|inherits|rewrite|proc|enum)\\b";

    /** These patterns and the phrases see a query with single spaces, and with a number for each quoted text. */
    private static final Pattern CATALOG_TABLE = pattern("(\\bFROM|\\bJOIN|,) ?\\(* ?(pg_catalog\\.pg_|" + UNLISTED
            + "|(" + String.join("|", TABLES.keySet()) + ")\\b)");

    private static final Pattern NEEDS_UNLISTED = pattern("(\\bFROM|(?<!LEFT |OUTER )JOIN|,) ?" + UNLISTED + "(?!\\.)");
    private static final Pattern QUOTED = Pattern.compile("'(\\d+)'");
    private static final Pattern LAST_NAME = Pattern.compile("(\\w+|\"[^\"]+\") ?$");

    private static final List<Phrase> PHRASES = List.of(
            new Phrase("OPERATOR\\(~~\\)", "LIKE"),
            new Phrase("OPERATOR\\(([^)]+)\\)", "$1"),
            new Phrase(
                    "('\\d+'|\\$\\d+)::regclass|CAST\\(('\\d+'|\\$\\d+) AS REGCLASS\\)",
                    "(SELECT named.oid FROM pg_catalog.pg_class named JOIN pg_catalog.pg_namespace home ON home.oid = named.relnamespace"
                            + " WHERE LOWER(REPLACE($1$2, '\"', '')) IN (home.nspname || '.' || named.relname,"
                            + " CASE WHEN home.nspname IN (CURRENT_SCHEMA, 'pg_catalog') THEN named.relname END))"),
            new Phrase("\\boid = (\\$\\d+|'\\d+')::regtype", "typname = $1"),
            new Phrase("::(oid\\[]|regtype|regproc)| COLLATE \"?default\"?", ""),
            new Phrase("\\bE(?=')", ""),
            new Phrase("\\bAS default\\b", "AS \"default\""),
            new Phrase("\\(current_schemas\\(true\\)\\)\\[1]", "CURRENT_SCHEMA"),
            new Phrase("\\bpg_table_is_visible\\((\\w+)\\.oid\\)", "$1.relvisible"),
            new Phrase("\\bformat_type\\([^()]*\\)", "LOWER($0)"),
            new Phrase("\\bpg_type_is_visible\\([^()]*\\)", "TRUE"),
            new Phrase("\\bpg_get_userbyid\\([^()]*\\)", "LOWER(CURRENT_USER)"),
            new Phrase(
                    "\\b(pg_get_constraintdef|col_description|pg_size_pretty)\\(([^()]|\\([^()]*\\))*+\\)",
                    "CAST(NULL AS VARCHAR)"));

    private PostgresCatalog() {}

    /** Returns whether a statement is a SELECT that reads the catalog. */
    static boolean isReadBy(String sql) {
        return Script.skeleton(sql).startsWith("SELECT ")
                && CATALOG_TABLE.matcher(masked(sql, new ArrayList<>())).find();
    }

    /** Returns a query of the catalog as H2 can run it. */
    static String forH2(String sql) {
        List<String> texts = new ArrayList<>();
        String query = masked(sql, texts).replace("pg_catalog.", "");
        if (NEEDS_UNLISTED.matcher(query).find()) {
            return withNoRows(query);
        }
        for (Phrase phrase : PHRASES) {
            query = phrase.replaceIn(query);
        }
        StringJoiner tables = new StringJoiner(", ", "WITH ", " ").setEmptyValue("");
        for (Map.Entry<String, String> table : TABLES.entrySet()) {
            if (pattern("\\b" + table.getKey() + "\\b").matcher(query).find()) {
                tables.add(table.getValue());
            }
        }
        return tables
                + QUOTED.matcher(query)
                        .replaceAll(text -> Matcher.quoteReplacement(texts.get(Integer.parseInt(text.group(1)))));
    }

    /** Moves the quoted texts to the list, so that no pattern can change or match them. */
    private static String masked(String sql, List<String> texts) {
        StringBuilder masked = new StringBuilder();
        for (String token : Script.tokens(sql)) {
            if (token.startsWith("'") || token.startsWith("$$") || (token.startsWith("\"") && token.contains("'"))) {
                masked.append('\'').append(texts.size()).append('\'');
                texts.add(token);
            } else {
                masked.append(Script.isBlank(token) ? " " : token);
            }
        }
        return masked.toString().replaceAll(" +", " ");
    }

    /** Returns a query with the same columns and parameters, and no rows. */
    private static String withNoRows(String query) {
        List<String> tokens = Script.tokens(query);
        int select = Script.find(tokens, 0, Set.of("SELECT"));
        StringJoiner columns = new StringJoiner(", ", "SELECT ", " WHERE FALSE");
        for (List<String> item : Script.split(
                tokens.subList(Math.min(select + 1, tokens.size()), Script.find(tokens, select, Set.of("FROM"))))) {
            Matcher name = LAST_NAME.matcher(String.join("", item));
            columns.add(
                    "CAST(NULL AS VARCHAR) AS \"" + (name.find() ? name.group(1).replace("\"", "") : "?") + "\"");
        }
        return columns
                + Pattern.compile("\\$\\d+")
                        .matcher(query)
                        .results()
                        .map(parameter -> " AND CAST(" + parameter.group() + " AS VARCHAR) IS NULL")
                        .collect(Collectors.joining());
    }

    private static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }

    private static Map<String, String> readTables() {
        try (InputStream in = Objects.requireNonNull(PostgresCatalog.class.getResourceAsStream("catalog.sql"))) {
            Map<String, String> tables = new LinkedHashMap<>();
            String text = new String(in.readAllBytes(), UTF_8).replaceAll("(?m)^--.*\\R", "");
            for (String table : text.strip().split("\\R\\s*\\R", -1)) {
                tables.put(table.substring(0, table.indexOf(' ')), table);
            }
            return tables;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
