package org.h2prob.compiler.internal.tables;

import java.util.ArrayDeque;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.Moves;
import org.h2prob.compiler.internal.program.States;
import org.h2prob.compiler.internal.program.Tables;
import org.h2prob.compiler.internal.program.Transition;
import org.h2prob.compiler.internal.program.Wiring;
import org.h2prob.compiler.internal.program.WiringBuilder;

/**
 * Runs a bag program on gates: each state of each bag becomes a disjunction over the ways to reach it.
 *
 * <p>That is deterministic because, given the variables below and the open guesses, the values of all gates below are
 * decided. It is structured by the vtree that has the shape of the program. Unlike the proof of Theorem 3.3, it makes only
 * the states that can be reached, and all accepted assignments of a subtree share one gate.
 */
public final class GateTables implements Tables<GateTables.GateTable> {
    /** The first of so many parts of a program foretells the size of its circuit. */
    private static final int SAMPLE_SHARE = 16;

    private final BagProgram program;
    private final WorkMeter meter;
    private final Budget scope;
    private final NnfBuilder nnf;
    private final Vtree.Builder vtree;
    private final LeafGates leaves;
    private final ArrayDeque<GateTable> unused = new ArrayDeque<>();
    private final int[] literals = new int[WiringBuilder.MAX_CHOICES];
    private int[] guardGates = new int[32];
    private int[] spare = new int[8];

    /** Gates over the variables of one subtree. */
    static final class GateTable {
        States states = States.START;
        int[] gates = new int[8];
        int accepted;

        /** The assignments that were not accepted, or -1 if they are the disjunction of the states' gates. */
        int undecided;

        int vtree;
    }

    private GateTables(BagProgram program, Allowance allowance, Budget scope) {
        this.program = program;
        this.scope = scope;
        meter = new WorkMeter(program, 1, false, allowance);
        nnf = new NnfBuilder(program.binding().leaves().variableCount(), allowance.budget());
        vtree = Vtree.builder(allowance.budget());
        leaves = new LeafGates(program.binding().leaves(), program.literals(), nnf, vtree, scope);
        guardGates[1] = Nnf.TRUE;
    }

    /** Returns the smooth d-SDNNF of the program's function and of its negation, over the variables that it reads. */
    public static Compiled run(BagProgram program, Allowance allowance) {
        try (Budget scope = allowance.budget().scope()) {
            GateTables tables = new GateTables(program, allowance, scope);
            GateTable root = program.run(tables);
            int others = tables.undecided(root);
            Compiled compiled = new Compiled(tables.nnf.build(root.accepted), others, tables.vtree.build(), true);
            return program.binding().negated() ? compiled.swapped() : compiled;
        }
    }

    @Override
    public GateTable open() {
        GateTable table = unused.isEmpty() ? new GateTable() : unused.removeLast();
        table.states = States.START;
        table.gates[0] = Nnf.TRUE;
        table.accepted = Nnf.FALSE;
        table.undecided = Nnf.TRUE;
        table.vtree = Vtree.NONE;
        return table;
    }

    @Override
    public GateTable step(int bag, GateTable table) {
        if (bag == program.size() / SAMPLE_SHARE) {
            nnf.expectGrowth(SAMPLE_SHARE + 1);
        }
        Wiring wiring = program.wiring(bag);
        Transition transition = meter.transition(bag, wiring, table.states, States.START);
        int own = Vtree.NONE;
        for (int i = 0; i < wiring.variableCount; i++) {
            literals[i] = program.literal(bag, i);
            own = vtree.join(leaves.vtree(literals[i]), own);
        }
        table.vtree = vtree.join(table.vtree, own);
        Moves moves = program.cache().moves(wiring);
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
        return table;
    }

    @Override
    public GateTable join(int bag, GateTable left, GateTable right) {
        Wiring wiring = program.wiring(bag);
        Transition transition = meter.transition(bag, wiring, left.states, right.states);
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
        unused.addLast(right);
        return left;
    }

    /** Makes the gates of the new states. Those of the old ones are left in {@code spare}. */
    private void apply(GateTable table, Transition transition, int[] factors) {
        int[] next = scope.grow(spare, transition.target.size() + 1L);
        for (int row = 0; row < transition.target.size(); row++) {
            addRow(transition, row, table.gates, factors);
            next[row] = nnf.gate();
        }
        spare = table.gates;
        table.gates = next;
        table.states = transition.target;
    }

    private void finishAccepted(GateTable table, Transition transition, int[] factors) {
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

    private int undecided(GateTable table) {
        if (table.undecided < 0) {
            for (int i = 0; i < table.states.size(); i++) {
                nnf.element(table.gates[i], Nnf.TRUE);
            }
            table.undecided = nnf.gate();
        }
        return table.undecided;
    }
}
