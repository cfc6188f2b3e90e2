package org.h2prob.compiler.internal.tape;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * Runs a tape on gates: each state of each bag becomes a disjunction over the ways to reach it.
 *
 * <p>That is deterministic because, given the variables below and the open guesses, the values of all gates below are
 * decided. It is structured by the vtree that has the shape of the tape. Unlike the proof of Theorem 3.3, it makes only
 * the states that can be reached, and all accepted assignments of a subtree share one gate.
 */
public final class Recorder {
    /** The first of so many parts of a tape foretells the size of its circuit. */
    private static final int SAMPLE_SHARE = 16;

    private final Tape tape;
    private final Binding binding;
    private final Effort effort;
    private final Budget scope;
    private final NnfBuilder nnf;
    private final Vtree.Builder vtree;
    private final LeafGates leaves;
    private final List<Table> stack = new ArrayList<>();
    private int depth;
    private final int[] literals = new int[WiringBuilder.MAX_CHOICES];
    private int[] guardGates = new int[32];
    private int[] spare = new int[8];
    private int nextVariable;

    /** Gates over the variables of one subtree. */
    private static final class Table {
        States states = States.START;
        int[] gates = new int[8];
        int accepted;

        /** The assignments that were not accepted, or -1 if they are the disjunction of the states' gates. */
        int undecided;

        int vtree;
    }

    private Recorder(Tape tape, Binding binding, Limit limit, Budget budget, Budget scope) {
        this.tape = tape;
        this.binding = binding;
        this.scope = scope;
        effort = new Effort(tape, limit, false, budget);
        nnf = new NnfBuilder(binding.leaves().variableCount(), budget);
        vtree = Vtree.builder(budget);
        IntStream used = IntStream.range(0, tape.variableCount()).map(i -> binding.literal(tape.variable(i)));
        leaves = new LeafGates(binding.leaves(), used, nnf, vtree, scope);
        guardGates[1] = Nnf.TRUE;
    }

    /**
     * Returns the d-SDNNF of the tape's function. Its memory stays reserved in the budget.
     *
     * @throws TooWideException if that would cost more than the limit
     */
    public static Structured run(Tape tape, Binding binding, Limit limit, Budget budget) {
        try (Budget scope = budget.scope()) {
            return new Recorder(tape, binding, limit, budget, scope).run();
        }
    }

    private Structured run() {
        for (int bag = 0; bag < tape.size(); bag++) {
            if (bag == tape.size() / SAMPLE_SHARE) {
                nnf.expectGrowth(SAMPLE_SHARE + 1);
            }
            Wiring wiring = tape.bag(bag);
            if (wiring == null) {
                leaf();
            } else if (wiring.isJoin()) {
                depth--;
                join(bag, wiring, stack.get(depth - 1), stack.get(depth));
            } else {
                step(bag, wiring, stack.get(depth - 1));
            }
        }
        int accepted = stack.get(0).accepted;
        int others = undecided(stack.get(0));
        return binding.negated()
                ? new Structured(nnf.build(others), accepted, vtree.build())
                : new Structured(nnf.build(accepted), others, vtree.build());
    }

    private void leaf() {
        if (depth == stack.size()) {
            stack.add(new Table());
        }
        Table table = stack.get(depth++);
        table.states = States.START;
        table.gates[0] = Nnf.TRUE;
        table.accepted = Nnf.FALSE;
        table.undecided = Nnf.TRUE;
        table.vtree = Vtree.NONE;
    }

    private void step(int bag, Wiring wiring, Table table) {
        Transition transition = effort.transition(bag, wiring, table.states, States.START);
        int own = Vtree.NONE;
        for (int i = 0; i < wiring.variableCount; i++) {
            literals[i] = binding.literal(tape.variable(nextVariable++));
            own = vtree.join(leaves.vtree(literals[i]), own);
        }
        table.vtree = vtree.join(table.vtree, own);
        Moves moves = tape.machine().moves(wiring);
        makeGuards(moves.guards, transition);
        int any = Nnf.TRUE;
        for (int i = 0; i < wiring.variableCount && (table.accepted != Nnf.FALSE || !wiring.isClosed()); i++) {
            nnf.element(leaves.gate(literals[i] ^ 1), any);
            nnf.element(leaves.gate(literals[i]), any);
            any = nnf.gate();
        }
        table.undecided = wiring.isClosed() ? -1 : nnf.and(undecided(table), any);
        apply(table, transition, guardGates);
        nnf.element(table.accepted, any);
        finishAccepted(table, transition, guardGates);
    }

    private void join(int bag, Wiring wiring, Table left, Table right) {
        Transition transition = effort.transition(bag, wiring, left.states, right.states);
        left.vtree = vtree.join(left.vtree, right.vtree);
        boolean needsRight = left.accepted != Nnf.FALSE || !wiring.isClosed();
        int undecided = right.accepted != Nnf.FALSE || !wiring.isClosed() ? undecided(left) : Nnf.FALSE;
        int rightUndecided = needsRight ? undecided(right) : Nnf.FALSE;
        left.undecided = wiring.isClosed() ? -1 : nnf.and(undecided, rightUndecided);
        apply(left, transition, right.gates);
        nnf.element(left.accepted, right.accepted);
        nnf.element(left.accepted, rightUndecided);
        nnf.element(undecided, right.accepted);
        finishAccepted(left, transition, right.gates);
    }

    /** Makes the gates of the new states. Those of the old ones are left in {@code spare}. */
    private void apply(Table table, Transition transition, int[] factors) {
        int[] next = scope.grow(spare, transition.target.size() + 1L);
        for (int row = 0; row < transition.target.size(); row++) {
            addRow(transition, row, table.gates, factors);
            next[row] = nnf.gate();
        }
        spare = table.gates;
        table.gates = next;
        table.states = transition.target;
    }

    private void finishAccepted(Table table, Transition transition, int[] factors) {
        addRow(transition, transition.target.size(), spare, factors);
        table.accepted = nnf.gate();
    }

    private void addRow(Transition transition, int row, int[] gates, int[] factors) {
        int[] entries = transition.entries;
        for (int at = transition.starts[row]; at < transition.starts[row + 1]; at += 2) {
            nnf.element(gates[entries[at]], factors[entries[at + 1]]);
        }
    }

    private void makeGuards(int[] guards, Transition transition) {
        guardGates = scope.grow(guardGates, transition.guardCount);
        for (int guard : transition.usedGuards(guards)) {
            int literal = literals[guards[3 * guard]];
            nnf.element(leaves.gate(literal ^ 1), guardGates[guards[3 * guard + 1]]);
            nnf.element(leaves.gate(literal), guardGates[guards[3 * guard + 2]]);
            guardGates[guard] = nnf.gate();
        }
    }

    private int undecided(Table table) {
        if (table.undecided < 0) {
            for (int i = 0; i < table.states.size(); i++) {
                nnf.element(table.gates[i], Nnf.TRUE);
            }
            table.undecided = nnf.gate();
        }
        return table.undecided;
    }
}
