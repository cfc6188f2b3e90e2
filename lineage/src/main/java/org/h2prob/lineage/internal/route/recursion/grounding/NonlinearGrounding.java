package org.h2prob.lineage.internal.route.recursion.grounding;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
import org.h2prob.lineage.internal.query.Recursion;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.h2prob.lineage.internal.route.recursion.draft.StrongComponents;

/**
 * The least fixed point of rules that derive a tuple from several others, as an assembly needs all its parts. That is no graph, so each tuple
 * gets its whole condition as its seed.
 *
 * <p>The steps are evaluated on all tuples so far, with an <em>unknown</em> as the label of each, until no tuple is new. The last round has then
 * given each tuple a definition in terms of the unknowns, and those are put into each other. Where k definitions form a cycle, that is done k
 * times over, starting from false.
 */
final class NonlinearGrounding implements Derivation {
    /** The most gates that going round cycles may copy. */
    private static final long MAX_UNROLLED_GATES = 2_000_000;

    private final Recursion.Self self;
    private final View seed;
    private final BiFunction<Rows, Budget, Table> step;
    private final Sources sources;
    private final Draft draft;
    private final long maxDerived;
    private final Budget budget;
    private final Tuples tuples;

    /** The variable of each tuple's unknown, which is the placeholder of a vertex that is used for nothing else. */
    private final IntVector unknowns;

    private final Int2IntMap tupleOfUnknown = new Int2IntOpenHashMap();

    /** The nodes of the draft that the definitions read. */
    private final BitSet isRead = new BitSet();

    /** Takes a function that evaluates the recursive rules on some rows of the recursion, into a scope. */
    NonlinearGrounding(
            Recursion.Self self,
            View seed,
            BiFunction<Rows, Budget, Table> step,
            Sources sources,
            Draft draft,
            long maxDerived) {
        this.seed = seed;
        this.step = step;
        this.self = self;
        this.sources = sources;
        this.draft = draft;
        this.maxDerived = maxDerived;
        budget = sources.budget();
        tuples = new Tuples(self.arity(), budget);
        unknowns = new IntVector(budget);
        tupleOfUnknown.defaultReturnValue(Tuples.ABSENT);
    }

    /** Returns whether some rule derives a tuple from more than one, in its own atoms or in those of the relations that it reads. */
    static boolean isNeeded(Recursion.Self self, View step) {
        return reads(self, step, new IdentityHashMap<>()) > 1 || correlatesGroups(step, new HashSet<>());
    }

    /** An aggregate for each derived tuple needs whole tables too, even if it does not read the recursion. */
    private static boolean correlatesGroups(Relation relation, Set<Relation> seen) {
        if (!(relation instanceof View view)) {
            return relation instanceof GroupedRelation && relation.hasInputs();
        }
        return view.hasGroups()
                && seen.add(view)
                && view.rules().stream()
                        .flatMap(rule -> rule.goals().stream())
                        .map(goal -> goal instanceof Goal.Atom atom
                                ? atom.relation()
                                : goal instanceof Goal.Absent absent ? absent.relation() : null)
                        .anyMatch(inner -> inner != null
                                && (inner.hasInputs() || inner.isRecursive())
                                && correlatesGroups(inner, seen));
    }

    /** Returns how many tuples of the recursion go into one of a relation, or 2 for any more. */
    private static int reads(Recursion.Self self, Relation relation, IdentityHashMap<Relation, Integer> known) {
        Integer count = known.get(relation);
        if (count == null) {
            count = relation.equals(self) ? 1 : 0;
            if (relation instanceof GroupedRelation groups) {
                count = 2 * Math.min(1, reads(self, groups.rows(), known));
            } else if (relation instanceof View view && view.isRecursive()) {
                for (Rule rule : view.rules()) {
                    int inRule = rule.goals().stream()
                            .mapToInt(goal -> goal instanceof Goal.Atom atom ? reads(self, atom.relation(), known) : 0)
                            .sum();
                    count = Math.max(count, Math.min(2, inRule));
                }
            }
            known.put(relation, count);
        }
        return count;
    }

    @Override
    public Rows all() {
        int[] seeds = labels(sources.table(seed), budget);
        while (true) {
            try (Budget scope = budget.scope()) {
                int known = tuples.size();
                int[] definitions =
                        labels(step.apply(new Rows(known, tuples.columns(), unknowns.array()), scope), scope);
                if (tuples.size() == known) {
                    Arrays.setAll(
                            definitions,
                            tuple -> draft.gates.or(
                                    definitions[tuple], tuple < seeds.length ? seeds[tuple] : Circuit.FALSE));
                    return asVertices(solve(definitions, scope));
                }
            }
        }
    }

    /** Adds the rows of a table, and returns for each tuple its label there, or false. */
    private int[] labels(Table table, Budget result) {
        int[] numbers = tuples.addAll(
                table.columns(), table.size(), IntStream.range(0, self.arity()).toArray(), result);
        int[] labels = result.ints(tuples.size());
        for (int i = 0; i < table.size(); i++) {
            int tuple = numbers[i];
            labels[tuple] = draft.gates.or(labels[tuple], sources.gates().literal(table.labels()[i]));
            if (tuple == unknowns.size()) {
                budget.reserve(4L * Integer.BYTES);
                unknowns.add(addVertex(Circuit.FALSE));
                tupleOfUnknown.put(unknowns.get(tuple), tuple);
            }
            sources.tick();
        }
        if (tuples.size() > maxDerived) {
            throw Grounding.stopped(self, tuples.size(), Grounding.tooMany(maxDerived));
        }
        return labels;
    }

    /** Returns the least solution of the definitions. */
    private int[] solve(int[] definitions, Budget scope) {
        Circuit circuit = draft.gates.build(Circuit.FALSE);
        Digraph reads = dependencies(circuit, definitions, scope);
        StrongComponents components = StrongComponents.of(reads, false, scope);
        Buckets members = Buckets.of(components.numbers(), reads.size(), components.count(), scope);
        // The value of each node of the circuit so far. That of an unknown is its tuple's, and false at first.
        int[] values = scope.ints(circuit.size());
        long unrolled = 0;
        for (int component = 0; component < components.count(); component++) {
            int[] nodes = Arrays.copyOfRange(members.rows(), members.start(component), members.end(component));
            long cycle = Arrays.stream(nodes)
                    .filter(node -> tupleOf(circuit, node) != Tuples.ABSENT)
                    .count();
            unrolled += cycle * nodes.length - cycle;
            if (unrolled > MAX_UNROLLED_GATES) {
                throw new LimitExceededException(
                        "The recursion " + self.name() + " reads itself more than once, and " + cycle
                                + " of its rows can help to derive each other. Let each recursive branch read it once, or derive its rows in one direction only");
            }
            for (long round = 0; round < Math.max(1, cycle); round++) {
                evaluate(circuit, nodes, definitions, values);
            }
            // The gates of a cycle that are read from outside have to see its last round.
            if (cycle > 0 && nodes.length > 1) {
                evaluateGates(circuit, nodes, values);
            }
        }
        Arrays.setAll(definitions, tuple -> valueOf(definitions[tuple], values));
        return definitions;
    }

    /** Returns the graph in which each node that the definitions read has an arc to its inputs, and each unknown to its definition. */
    private Digraph dependencies(Circuit circuit, int[] definitions, Budget scope) {
        CircuitCopy.forEachBelow(circuit, definitions, scope, isRead::set);
        Digraph reads = new Digraph(scope);
        for (int node = 0; node < circuit.size(); node++) {
            reads.addVertex();
            for (int i = 0; isRead.get(node) && i < circuit.inputCount(node); i++) {
                reads.addArc(Circuit.node(circuit.input(node, i)), Circuit.TRUE);
            }
            if (isRead.get(node) && tupleOf(circuit, node) != Tuples.ABSENT) {
                reads.addArc(Circuit.node(definitions[tupleOf(circuit, node)]), Circuit.TRUE);
            }
            reads.endRow();
            scope.tick(node);
        }
        return reads;
    }

    private void evaluate(Circuit circuit, int[] nodes, int[] definitions, int[] values) {
        evaluateGates(circuit, nodes, values);
        for (int node : nodes) {
            if (node != 0 && !circuit.isGate(node)) {
                int tuple = tupleOf(circuit, node);
                values[node] = tuple == Tuples.ABSENT ? 2 * node : valueOf(definitions[tuple], values);
            }
        }
    }

    private void evaluateGates(Circuit circuit, int[] nodes, int[] values) {
        for (int node : nodes) {
            if (circuit.isGate(node) && isRead.get(node)) {
                int[] inputs = new int[circuit.inputCount(node)];
                Arrays.setAll(inputs, i -> valueOf(circuit.input(node, i), values));
                values[node] = CircuitCopy.gateLike(circuit, node, inputs, draft.gates);
            }
            sources.tick();
        }
    }

    private static int valueOf(int literal, int[] values) {
        return values[Circuit.node(literal)] ^ (literal & 1);
    }

    private int tupleOf(Circuit circuit, int node) {
        return circuit.kind(node) == Circuit.Kind.VARIABLE ? tupleOfUnknown.get(circuit.variable(node)) : Tuples.ABSENT;
    }

    private Rows asVertices(int[] conditions) {
        int[] placeholders = budget.ints(conditions.length);
        for (int tuple = 0; tuple < conditions.length; tuple++) {
            placeholders[tuple] = addVertex(conditions[tuple]);
        }
        return new Rows(tuples.size(), tuples.columns(), placeholders);
    }

    /** Returns the variable of the new vertex's placeholder. */
    private int addVertex(int condition) {
        draft.graph.addVertex();
        draft.graph.endRow();
        draft.graph.setSeed(draft.graph.size() - 1, condition);
        return Draft.variableOfVertex(draft.graph.size() - 1);
    }
}
