package org.h2prob.internal.tools.cli;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.h2prob.internal.tools.sql.Catalog;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes keywords, the shell's commands, and the tables, columns and functions that the database has now. */
final class SqlCompleter implements Completer {
    private static final List<String> KEYWORDS = List.of(("ALTER BETWEEN CALL CREATE DELETE DESC DISTINCT DROP EXCEPT"
                    + " EXISTS FROM GROUP HAVING INSERT INTERSECT INTO JOIN LIMIT NULL ORDER PROBABILITY RECURSIVE"
                    + " SELECT TABLE UNION UPDATE VALUES VARCHAR VIEW WHERE WITH")
            .split(" "));

    private static final String NAMES = """
            SELECT TABLE_NAME FROM INFORMATION_SCHEMA.TABLES WHERE UPPER(TABLE_SCHEMA) <> 'INFORMATION_SCHEMA'
            UNION SELECT COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS WHERE UPPER(TABLE_SCHEMA) <> 'INFORMATION_SCHEMA'
            UNION SELECT ROUTINE_NAME FROM INFORMATION_SCHEMA.ROUTINES""";

    private final Connection connection;

    SqlCompleter(Connection connection) {
        this.connection = connection;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        if (line.word().startsWith("\\")) {
            Shell.COMMANDS.forEach(command -> candidates.add(new Candidate(command)));
            return;
        }
        boolean lowerCase = line.word().equals(line.word().toLowerCase(Locale.ROOT));
        for (String word : words()) {
            String typed = lowerCase && !word.startsWith("\"") ? word.toLowerCase(Locale.ROOT) : word;
            // No space is added after a name, since a comma, a point or a bracket may follow.
            candidates.add(new Candidate(typed, typed, null, null, null, null, KEYWORDS.contains(word)));
        }
    }

    private Set<String> words() {
        Set<String> words = new TreeSet<>(KEYWORDS);
        try {
            for (String name : Catalog.strings(connection, NAMES)) {
                words.add(Catalog.asTyped(connection, name));
            }
            return words;
        } catch (SQLException reportedByTheNextStatement) {
            return words;
        }
    }
}
