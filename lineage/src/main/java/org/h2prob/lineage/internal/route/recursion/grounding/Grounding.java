package org.h2prob.lineage.internal.route.recursion.grounding;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.jspecify.annotations.Nullable;

/** Derives every tuple of one recursion that some world has, breadth first, and adds them to the derivation graph. */
final class Grounding implements Derivation {
    private final Recursion.Self self;
    private final View seed;
    private final View rules;
    private final Sources sources;
    private final Draft draft;
    private final Digraph graph;
    private final long maxDerived;
    private final int[] allColumns;
    private final BitSet read = new BitSet();
    private boolean hasUnreadColumns;
    private @Nullable Step step;

    /** The tuples of the present run, the vertex of its first, and the vertex that it is expanding. */
    private Tuples tuples;

    private int base;
    private int tail = Digraph.NONE;

    /** Takes the recursion's views in normal form, with scans in place of the recursions that they read. */
    Grounding(Recursion.Self self, View seed, View rules, Sources sources, Draft draft, long maxDerived) {
        this.self = self;
        this.seed = seed;
        this.rules = rules;
        this.sources = sources;
        this.draft = draft;
        this.graph = draft.graph;
        allColumns = IntStream.range(0, self.arity()).toArray();
        this.maxDerived = maxDerived;
        tuples = new Tuples(self.arity(), sources.budget());
    }

    @Override
    public void isReadBy(Goal goal) {
        int[] variables = goal.variables();
        IntStream.range(0, variables.length)
                .filter(column -> variables[column] != Goal.NONE)
                .forEach(read::set);
    }

    @Override
    public boolean keeps(int column) {
        return rules.rules().stream()
                .allMatch(rule -> rule.goals().stream()
                        .anyMatch(goal -> goal instanceof Goal.Atom atom
                                && atom.relation().equals(self)
                                && atom.variables()[column] == rule.head()[column]));
    }

    @Override
    public Rows all() {
        return derive(sources.table(seed));
    }

    @Override
    public Rows where(int column, int[] codes) {
        Table seeds = sources.table(seed);
        BitSet wanted = new BitSet();
        Arrays.stream(codes).forEach(wanted::set);
        return derive(seeds.filter(row -> wanted.get(seeds.columns()[column][row]), sources.budget()));
    }

    private Rows derive(Table seeds) {
        hasUnreadColumns = read.cardinality() < self.arity();
        if (!deriveWithoutPaths(seeds)) {
            step = step == null ? new Step(rules, self, sources, this::add) : step;
            expand(seeds, step, row -> {});
        }
        int[][] columns = hasUnreadColumns ? dropUnreadColumns() : tuples.columns();
        return new Rows(tuples.size(), columns, spreadCertainty() == tuples.size() ? null : placeholders());
    }

    /** Tries to do without a path that only guards against cycles. Leaves the graph as it was if that fails. */
    private boolean deriveWithoutPaths(Table seeds) {
        GuardedPath path = GuardedPath.of(rules, self, read, sources.database(), sources.budget());
        if (path == null) {
            return false;
        }
        Step pathless = new Step(path.rules, self, sources, (values, slots, label) -> {
            int[] row = Tuples.pick(values, slots);
            if (path.admitStep(row)) {
                add(row, allColumns, label);
            }
        });
        try {
            expand(seeds, pathless, path::admitSeed);
            path.confirm(graph, tuples);
            return true;
        } catch (RuntimeException failure) {
            // Without the test, a counter may grow for ever, and a function may fail on a step that the test forbids.
            if (!(failure instanceof GuardedPath.Matters
                    || failure instanceof LimitExceededException
                    || sources.database().isCausedByValues(failure))) {
                throw failure;
            }
            sources.budget().check();
            graph.truncate(base);
            return false;
        }
    }

    /** Follows the steps from some seeds, each of which may be changed first. */
    private void expand(Table seeds, Step compiled, Consumer<int[]> prepare) {
        tuples = new Tuples(self.arity(), sources.budget());
        base = graph.size();
        tail = Digraph.NONE;
        try {
            int[] row = new int[self.arity()];
            for (int i = 0; i < seeds.size(); i++) {
                for (int column = 0; column < row.length; column++) {
                    row[column] = seeds.columns()[column][i];
                }
                prepare.accept(row);
                add(row, allColumns, seeds.labels()[i]);
            }
            compiled.fromNothing();
            for (int tuple = 0; tuple < tuples.size(); tuple++) {
                tail = base + tuple;
                compiled.from(tuples.columns(), tuple);
                graph.endRow();
            }
        } catch (LimitExceededException e) {
            throw stopped(self, tuples.size(), e);
        }
    }

    /** Returns all columns of the tuples that are left. Those that nothing reads may hold anything. */
    private int[][] dropUnreadColumns() {
        int[] kept = read.stream().toArray();
        Tuples merged = UnreadColumns.drop(graph, tuples, kept, sources.gates().circuit(), sources.budget());
        if (merged == null) {
            int[] places = HopLimit.places(tuples, kept, sources.budget());
            if (IntStream.range(0, places.length).anyMatch(tuple -> places[tuple] != tuple)
                    && HopLimit.holds(graph, places, sources.budget())) {
                draft.limitHops(places);
            }
            return tuples.columns();
        }
        tuples = merged;
        base = graph.size() - merged.size();
        int[][] columns = new int[self.arity()][];
        Arrays.fill(columns, sources.budget().ints(merged.size()));
        for (int i = 0; i < kept.length; i++) {
            columns[kept[i]] = merged.columns()[i];
        }
        return columns;
    }

    private void add(int[] values, int[] slots, int label) {
        sources.tick();
        int head = base + tuples.add(values, slots);
        if (head == graph.size()) {
            graph.addVertex();
            if (tuples.size() > maxDerived) {
                throw tooMany(maxDerived);
            }
        }
        // Copies of a vertex can be compared only if none has lost arcs for being certain.
        if (head == tail || (graph.seed(head) == Circuit.TRUE && !hasUnreadColumns)) {
            return;
        }
        int literal = sources.gates().literal(label);
        if (tail == Digraph.NONE
                || (literal == Circuit.TRUE && graph.seed(tail) == Circuit.TRUE && !hasUnreadColumns)) {
            graph.setSeed(head, sources.gates().circuit().or(graph.seed(head), literal));
        } else {
            graph.addArc(head, literal);
        }
    }

    /**
     * Gives a true seed to each tuple that every world has, and returns their number. Such a tuple needs no arcs: those
     * that enter it are of no use, and those that leave it become seeds.
     */
    private int spreadCertainty() {
        Circuit.Builder gates = sources.gates().circuit();
        try (Budget scope = sources.budget().scope()) {
            int[] certain = scope.ints(tuples.size());
            int count = 0;
            for (int vertex = base; vertex < graph.size(); vertex++) {
                if (graph.seed(vertex) == Circuit.TRUE) {
                    certain[count++] = vertex;
                }
            }
            for (int next = 0; next < count; next++) {
                for (int arc = graph.start(certain[next]); arc < graph.end(certain[next]); arc++) {
                    int head = graph.other(arc);
                    if (graph.seed(head) != Circuit.TRUE) {
                        graph.setSeed(head, gates.or(graph.seed(head), graph.literal(arc)));
                        if (graph.seed(head) == Circuit.TRUE) {
                            certain[count++] = head;
                        }
                    }
                    graph.setLiteral(arc, Circuit.FALSE);
                    sources.tick();
                }
            }
            return count;
        }
    }

    private int[] placeholders() {
        int[] variables = sources.budget().ints(tuples.size());
        Arrays.setAll(variables, tuple -> Draft.variableOfVertex(base + tuple));
        return variables;
    }

    static LimitExceededException tooMany(long maxDerived) {
        return new LimitExceededException("It may derive " + maxDerived + " (@PROB_MAX_DERIVED). If a column grows at"
                + " every step, as a count of hops does on a cycle, bound it in the recursive step");
    }

    static LimitExceededException stopped(Recursion.Self self, int rows, LimitExceededException cause) {
        return new LimitExceededException(String.format(
                Locale.ROOT, "The recursion %s was stopped after %d rows. %s", self.name(), rows, cause.getMessage()));
    }
}
