package org.h2prob.lineage.internal.route.lifted;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.lifted.arithmetic.ArithmeticCircuit;
import org.h2prob.lineage.internal.route.lifted.logic.LiftedRules;
import org.h2prob.lineage.internal.route.lifted.logic.SafePlan;
import org.h2prob.lineage.internal.route.lifted.logic.Sentence;

/**
 * Runs a safe plan on the rows, and records what it computes as an {@link ArithmeticCircuit}.
 *
 * <p>A <em>context</em> is a tuple of values of the separators, and has a number. Each step runs once, for all contexts in
 * which one of its relations has a row. So the whole takes time O(n log n) in the rows. For R(x), S(x, y):
 *
 * <pre>
 * look up S      a gate for each context (x, y)
 * project        a gate for each (x): some y has its S
 * branch on R    a gate for each (x): R(x), and the gate above
 * project        one gate, for the root: some x has that
 * </pre>
 */
final class PlanRun {
    /** The context above all separators. */
    private static final int ROOT = 0;

    private final LiftedRules rules;
    private final List<Table> relations;
    private final ArithmeticCircuit circuit;
    private final Allowance allowance;
    private final Budget budget;

    /** Each context but the root, as a shorter context and one more value. Its number is one more than here. */
    private final SequenceTable contexts;

    private final Map<Sentence, Events> results = new HashMap<>();
    private final Map<Integer, int[]> leaves = new HashMap<>();

    /**
     * The gate of a sentence in each context.
     *
     * @param entries contexts in ascending order, each in the high half of a long whose low half is its gate
     * @param elsewhere the gate in all other contexts
     */
    private record Events(long[] entries, int size, int elsewhere) {
        int context(int index) {
            return index < size ? (int) (entries[index] >>> Integer.SIZE) : Integer.MAX_VALUE;
        }

        int gate(int index) {
            return (int) entries[index];
        }
    }

    /** Takes a scope for what is needed only until the circuit is complete. */
    PlanRun(LiftedRules rules, List<Table> relations, ArithmeticCircuit circuit, Allowance allowance, Budget scope) {
        this.rules = rules;
        this.relations = relations;
        this.circuit = circuit;
        this.allowance = allowance;
        budget = scope;
        contexts = new SequenceTable(scope);
    }

    int gateOf(Sentence sentence) {
        Events events = run(sentence);
        return events.size == 0 ? events.elsewhere : events.gate(0);
    }

    int stepCount() {
        return results.size();
    }

    private Events run(Sentence sentence) {
        Events events = results.get(sentence);
        if (events == null) {
            events = run(rules.planOf(sentence));
            results.put(sentence, events);
        }
        return events;
    }

    private Events run(SafePlan plan) {
        Events[] inputs = plan.inputs().stream().map(this::run).toArray(Events[]::new);
        if (plan instanceof SafePlan.Constant constant) {
            return new Events(new long[0], 0, constant.holds() ? ArithmeticCircuit.TRUE : ArithmeticCircuit.FALSE);
        }
        if (plan instanceof SafePlan.Lookup lookup) {
            return lookUp(lookup);
        }
        if (plan instanceof SafePlan.Sum sum) {
            int[] coefficients =
                    sum.coefficients().stream().mapToInt(Integer::intValue).toArray();
            return combine(inputs, gates -> circuit.sum(gates, coefficients));
        }
        return plan instanceof SafePlan.Project
                ? project(inputs[0])
                : combine(inputs, gates -> circuit.choice(gates[0], gates[1], gates[2]));
    }

    private Events lookUp(SafePlan.Lookup lookup) {
        Table table = relations.get(lookup.relation());
        allowance.spend(Tuning.LIFTED_WORK_PER_CELL * table.size() * (table.arity() + 1));
        int[] gates = leaves.computeIfAbsent(lookup.relation(), relation -> leavesOf(table));
        int[][] columns =
                lookup.columns().stream().map(column -> table.columns()[column]).toArray(int[][]::new);
        long[] entries = budget.longs(table.size());
        for (int row = 0; row < entries.length; row++) {
            int context = ROOT;
            for (int[] column : columns) {
                context = 1 + contexts.intern(context, column[row]);
            }
            entries[row] = entry(context, gates[row]);
        }
        return uniteByContext(entries);
    }

    private int[] leavesOf(Table table) {
        int[] gates = budget.ints(table.size());
        Arrays.setAll(
                gates,
                row -> Gates.isFact(table.labels()[row])
                        ? circuit.fact(Gates.fact(table.labels()[row]))
                        : ArithmeticCircuit.TRUE);
        return gates;
    }

    private Events project(Events body) {
        assert body.elsewhere == ArithmeticCircuit.FALSE : "there is no negation under a separator";
        allowance.spend(Tuning.LIFTED_WORK_PER_CELL * body.size);
        long[] entries = budget.longs(body.size);
        Arrays.setAll(entries, i -> entry(contexts.get(body.context(i) - 1, 0), body.gate(i)));
        return uniteByContext(entries);
    }

    /** Takes entries in any order. Those of one context are independent, and their disjunction is its gate. */
    private Events uniteByContext(long[] entries) {
        Arrays.sort(entries);
        Events all = new Events(entries, entries.length, ArithmeticCircuit.FALSE);
        int size = 0;
        for (int from = 0, to = 1; to <= entries.length; to++) {
            budget.tick(to);
            if (all.context(to) != all.context(from)) {
                entries[size++] = entry(all.context(from), any(all, from, to));
                from = to;
            }
        }
        return new Events(entries, size, ArithmeticCircuit.FALSE);
    }

    /** In a balanced tree, rounding errors grow only with the logarithm of the number of events. */
    private int any(Events events, int from, int to) {
        int middle = (from + to) >>> 1;
        return to - from == 1
                ? events.gate(from)
                : circuit.choice(any(events, from, middle), ArithmeticCircuit.TRUE, any(events, middle, to));
    }

    /** Applies an operation to the gates of the inputs in each context, by merging their entries. */
    private Events combine(Events[] inputs, ToIntFunction<int[]> operation) {
        int[] gates = Arrays.stream(inputs).mapToInt(Events::elsewhere).toArray();
        int elsewhere = operation.applyAsInt(gates);
        int[] next = new int[inputs.length];
        long[] entries =
                budget.longs(Arrays.stream(inputs).mapToInt(Events::size).max().orElse(0));
        int size = 0;
        while (true) {
            int context = Integer.MAX_VALUE;
            for (int i = 0; i < inputs.length; i++) {
                context = Math.min(context, inputs[i].context(next[i]));
            }
            if (context == Integer.MAX_VALUE) {
                return new Events(entries, size, elsewhere);
            }
            allowance.spend(Tuning.LIFTED_WORK_PER_PRODUCT * inputs.length);
            for (int i = 0; i < inputs.length; i++) {
                gates[i] = inputs[i].context(next[i]) == context ? inputs[i].gate(next[i]++) : inputs[i].elsewhere;
            }
            int gate = operation.applyAsInt(gates);
            if (gate != elsewhere) {
                entries = budget.grow(entries, size + 1L);
                entries[size++] = entry(context, gate);
            }
        }
    }

    private static long entry(int context, int gate) {
        return (long) context << Integer.SIZE | gate;
    }
}
