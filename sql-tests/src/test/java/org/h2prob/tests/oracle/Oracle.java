package org.h2prob.tests.oracle;

import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2prob.tests.Session;

/** A plain H2 database that can be put in any world of a schema, and runs one query there. */
public final class Oracle implements AutoCloseable {
    private final Session session;
    private final List<Event> events;
    private final BitSet present = new BitSet();
    private final Query.Recursion recursion;
    private final PreparedStatement body;
    private final List<String> types = new ArrayList<>();
    private final boolean caseless;

    /** Fails if H2 rejects the query. */
    public static Oracle of(Schema schema, Query query) throws SQLException {
        Session session = Session.open("jdbc:h2:mem:;OPTIMIZE_REUSE_RESULTS=0;QUERY_CACHE_SIZE=64");
        try {
            return new Oracle(session, schema, query);
        } catch (SQLException e) {
            session.close();
            throw e;
        }
    }

    private Oracle(Session session, Schema schema, Query query) throws SQLException {
        this.session = session;
        events = schema.events();
        present.set(0, events.size());
        recursion = query.recursion();
        caseless = schema.caseless();
        session.execute("CREATE DOMAIN PROBABILITY AS DOUBLE PRECISION")
                .execute(schema.plainScript().toArray(String[]::new));
        if (recursion != null) {
            session.execute("CREATE TABLE %s(%s) AS %s WITH NO DATA"
                    .formatted(recursion.name(), recursion.columns(), recursion.base()));
        }
        body = session.prepare(query.body(), query.values().toArray());
        try (ResultSet result = body.executeQuery()) {
            for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                types.add(result.getMetaData().getColumnTypeName(i));
            }
        }
    }

    /** Returns the query's answers in the world that has exactly the given events. */
    public Set<List<String>> answers(BitSet world) throws SQLException {
        for (int i = 0; i < events.size(); i++) {
            if (world.get(i) != present.get(i)) {
                session.execute(
                        world.get(i) ? events.get(i).insert() : events.get(i).delete());
                present.flip(i);
            }
        }
        if (recursion != null) {
            iterateToFixedPoint();
        }
        try (ResultSet result = body.executeQuery()) {
            return Session.read(result).stream().map(this::answer).collect(Collectors.toSet());
        }
    }

    private void iterateToFixedPoint() throws SQLException {
        String name = recursion.name();
        session.execute(
                "DELETE FROM " + name,
                "INSERT INTO " + name + " " + recursion.base() + " EXCEPT SELECT * FROM " + name);
        try (PreparedStatement step =
                session.prepare("INSERT INTO %s %s EXCEPT SELECT * FROM %1$s".formatted(name, recursion.step()))) {
            int added;
            do {
                added = step.executeUpdate();
            } while (added > 0);
        }
    }

    /** Returns the answer at the start of a row, spelled so that answers which H2 calls equal are equal. */
    public List<String> answer(List<?> row) {
        return IntStream.range(0, types.size())
                .mapToObj(i -> spell(row.get(i), types.get(i)))
                .toList();
    }

    private String spell(Object value, String type) {
        if (value == null) {
            return "NULL";
        }
        if (type.equals("BOOLEAN")) {
            return value.toString().toUpperCase(Locale.ROOT);
        }
        if (value instanceof Number) {
            return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
        }
        String text = type.equals("CHARACTER") ? value.toString().stripTrailing() : value.toString();
        return "'" + (caseless || type.equals("VARCHAR_IGNORECASE") ? text.toLowerCase(Locale.ROOT) : text) + "'";
    }

    @Override
    public void close() throws SQLException {
        session.close();
    }
}
