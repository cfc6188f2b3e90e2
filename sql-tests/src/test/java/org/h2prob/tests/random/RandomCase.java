package org.h2prob.tests.random;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.tests.oracle.Event;
import org.h2prob.tests.oracle.Oracle;
import org.h2prob.tests.oracle.Query;
import org.h2prob.tests.oracle.Schema;
import org.h2prob.tests.oracle.Table;
import org.h2prob.tests.random.RandomQueries.Source;

/**
 * A database, a query and a second query as evidence.
 *
 * @param view the definition of the view {@code vw}
 * @param common the definition of the common table {@code cte}
 * @param numbered whether parameters are written {@code ?1}
 * @param monotone whether the query is sure to have no negation
 */
record RandomCase(
        boolean caseless,
        List<Table> tables,
        RandomRecursion recursion,
        Fragment view,
        Fragment common,
        Fragment main,
        Fragment given,
        boolean numbered,
        boolean monotone) {

    /** The oracle runs the query in two to the power of this many worlds. */
    static final int MAX_EVENTS = 9;

    private static final int DRAWS = 5;

    /** Returns the case of a seed. Most random queries have no answer at all, so it draws again a few times. */
    static RandomCase of(long seed, Set<Feature> allowed, boolean large) {
        return of(new Dice(seed, allowed), large);
    }

    /** Returns a small case in which one feature is sure to be turned on. */
    static RandomCase with(Feature feature, long seed) {
        Dice dice = new Dice(seed, EnumSet.allOf(Feature.class));
        dice.features().add(feature);
        return of(dice, false);
    }

    private static RandomCase of(Dice dice, boolean large) {
        RandomCase sample = draw(dice, large);
        for (int i = 1; i < DRAWS && !sample.dependsOnChance(dice); i++) {
            sample = draw(dice, large);
        }
        return sample;
    }

    private static RandomCase draw(Dice dice, boolean large) {
        RandomTables tables = new RandomTables(dice, large);
        List<Source> sources = new ArrayList<>(List.of(new Source("c", 2)));
        for (int i = 0; i < 2; i++) {
            sources.addAll(List.of(
                    new Source("r", 1),
                    new Source("t", 1),
                    new Source("s", 2),
                    new Source("e", 2),
                    new Source("e", 2)));
        }
        RandomQueries queries = new RandomQueries(dice, tables, sources);
        Fragment view = queries.definition(2, 2);
        sources.addAll(Collections.nCopies(dice.has(Feature.VIEWS) ? 4 : 0, new Source("vw", 2)));
        Fragment common = queries.definition(2, 2);
        sources.addAll(Collections.nCopies(dice.has(Feature.COMMON_TABLES) ? 4 : 0, new Source("cte", 2)));
        RandomRecursion recursion = RandomRecursion.of(dice, tables);
        sources.addAll(Collections.nCopies(
                dice.has(Feature.RECURSION) ? 10 : 0,
                new Source(RandomRecursion.NAME, recursion.columns().size())));
        RandomCase whole = new RandomCase(
                tables.isText() && dice.chance(25),
                tables.tables(),
                recursion,
                view,
                common,
                queries.outermost(dice.between(2, large ? 4 : 5)),
                queries.outermost(dice.between(1, 2)),
                dice.chance(40),
                Collections.disjoint(dice.features(), Feature.NOT_MONOTONE));
        while (!large && whole.schema().events().size() > MAX_EVENTS) {
            whole = whole.withoutRow(dice.pick(whole.schema().events()));
        }
        return whole;
    }

    private boolean dependsOnChance(Dice dice) {
        Schema schema = schema();
        try (Oracle oracle = Oracle.of(schema, query())) {
            Set<Object> outcomes = new HashSet<>();
            for (int percent = 0; percent <= 100; percent += 20) {
                outcomes.add(oracle.answers(dice.world(schema, percent)));
            }
            return outcomes.size() > 1;
        } catch (SQLException rejectedByH2) {
            return false;
        }
    }

    /** Returns the tables and the view that the two queries read. */
    Schema schema() {
        String text = query().text() + " " + evidence().text();
        List<String> views = mentions(text, "vw") ? List.of("CREATE VIEW vw AS " + view) : List.of();
        return new Schema(
                caseless,
                tables.stream()
                        .filter(table -> mentions(text + views, table.name()))
                        .toList(),
                views);
    }

    Query query() {
        return render(main);
    }

    /** Returns the query that reads this case's own where a template has {@code %s}. */
    Query around(String template) {
        return render(Fragment.Role.QUERY.of(template, main));
    }

    Query evidence() {
        return render(given);
    }

    private Query render(Fragment query) {
        List<Object> values = new ArrayList<>();
        String text = query.render(values, numbered);
        String cte = mentions(text, "cte") ? "cte AS (" + common + ")" : "";
        String body = cte.isEmpty() ? text : "WITH " + cte + " " + text;
        if (!mentions(text, RandomRecursion.NAME)) {
            return new Query(body, body, null, values);
        }
        Query.Recursion reach = recursion.render();
        // Under RECURSIVE, H2 wants a list of columns for every common table.
        String whole = "WITH RECURSIVE %s(%s) AS (%s UNION %s)%s %s"
                .formatted(
                        reach.name(),
                        reach.columns(),
                        reach.base(),
                        reach.step(),
                        cte.replaceFirst("cte", ", cte(a, b)"),
                        text);
        return new Query(whole, body, reach, values);
    }

    private static boolean mentions(String text, String name) {
        return Pattern.compile("\\b" + name + "\\b").matcher(text).find();
    }

    /** Returns cases that are one step smaller. */
    Stream<RandomCase> smaller() {
        Stream<Fragment> noEvidence =
                Stream.of(Fragment.Role.QUERY.of("SELECT 1")).filter(none -> !none.equals(given));
        return Stream.of(
                        Stream.concat(noEvidence, given.smaller().stream())
                                .map(other -> with(recursion, view, common, main, other)),
                        main.smaller().stream().map(other -> with(recursion, view, common, other, given)),
                        common.smaller().stream().map(other -> with(recursion, view, other, main, given)),
                        view.smaller().stream().map(other -> with(recursion, other, common, main, given)),
                        recursion.smaller().stream().map(other -> with(other, view, common, main, given)),
                        tables.stream().flatMap(table -> simpler(table).map(this::with)))
                .flatMap(Function.identity())
                .filter(other -> !(other.schema().equals(schema())
                        && other.query().equals(query())
                        && other.evidence().equals(evidence())));
    }

    private static Stream<Table> simpler(Table table) {
        Table.Kind kind = table.kind() == Table.Kind.EXCLUSIVE ? Table.Kind.INDEPENDENT : table.kind();
        return Stream.concat(
                IntStream.range(0, table.rows().size()).mapToObj(i -> withoutRow(table, i)),
                Stream.of(
                        new Table(table.name(), table.kind(), table.types(), "", table.rows()),
                        new Table(table.name(), kind, table.types(), table.index(), table.rows())));
    }

    private static Table withoutRow(Table table, int index) {
        List<Table.Row> rows = new ArrayList<>(table.rows());
        rows.remove(index);
        return table.withRows(rows);
    }

    private RandomCase withoutRow(Event event) {
        return with(withoutRow(event.table(), event.rowId() - 1));
    }

    private RandomCase with(Table changed) {
        List<Table> others = tables.stream()
                .map(table -> table.name().equals(changed.name()) ? changed : table)
                .toList();
        return new RandomCase(caseless, others, recursion, view, common, main, given, numbered, monotone);
    }

    private RandomCase with(RandomRecursion recursion, Fragment view, Fragment common, Fragment main, Fragment given) {
        return new RandomCase(caseless, tables, recursion, view, common, main, given, numbered, monotone);
    }
}
