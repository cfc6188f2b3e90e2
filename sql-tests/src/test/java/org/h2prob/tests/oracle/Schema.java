package org.h2prob.tests.oracle;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A small database, as data.
 *
 * @param caseless whether its collation ignores case
 * @param views statements that create views
 */
public record Schema(boolean caseless, List<Table> tables, List<String> views) {
    /**
     * Returns the statements that make the database without its blocks and indexes. An index can change H2's own
     * result, where a column that heeds case meets a value that does not.
     */
    List<String> plainScript() {
        List<String> script = new ArrayList<>();
        if (caseless) {
            script.add("SET COLLATION ENGLISH STRENGTH PRIMARY");
        }
        tables.forEach(table -> script.addAll(table.script()));
        script.addAll(views);
        return script;
    }

    /** Returns the statements that make the database. */
    public List<String> script() {
        List<String> script = plainScript();
        tables.stream()
                .filter(table -> !table.index().isEmpty())
                .forEach(table -> script.add("CREATE INDEX ON " + table.name() + "(" + table.index() + ")"));
        tables.stream()
                .filter(table -> table.kind() == Table.Kind.EXCLUSIVE)
                .forEach(table -> script.add("CALL PROB_EXCLUSIVE('" + table.name() + "', 'a')"));
        return script;
    }

    /** Returns the rows of the uncertain tables. A world is a set of positions in this list. */
    public List<Event> events() {
        List<Event> events = new ArrayList<>();
        for (Table table : tables) {
            for (int i = 0;
                    table.kind() != Table.Kind.CERTAIN && i < table.rows().size();
                    i++) {
                events.add(new Event(table, i + 1));
            }
        }
        return events;
    }

    /** Returns the events by block. An independent row is a block of its own. */
    public List<List<Integer>> blocks() {
        List<Event> events = events();
        return List.copyOf(IntStream.range(0, events.size())
                .boxed()
                .collect(Collectors.groupingBy(i -> events.get(i).block(), LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    /** Returns the position among the events of a row as the functions name it. */
    public int position(Object tableName, Object rowId) {
        int first = events().stream()
                .map(event -> event.table().name().toUpperCase(Locale.ROOT))
                .toList()
                .indexOf(tableName);
        return first + ((Number) rowId).intValue() - 1;
    }
}
