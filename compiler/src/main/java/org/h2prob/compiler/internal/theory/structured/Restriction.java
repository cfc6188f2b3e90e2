package org.h2prob.compiler.internal.theory.structured;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * Gives variables fixed values, in linear time. That keeps a circuit decomposable, structured and deterministic, and
 * does not increase the width of a complete one (Amarilli, Capelli, Monet and Senellart, section 3.4).
 */
public final class Restriction {
    private Restriction() {}

    /** Checks literals of a {@link Cnf}, and returns them as a set of nodes of an {@link Nnf}. */
    public static BitSet literals(int[] literals, int variableCount) {
        BitSet nodes = new BitSet();
        for (int literal : literals) {
            int variable = requireVariable(Cnf.variable(literal), variableCount);
            if (nodes.get(Nnf.literal(variable, Cnf.isNegated(literal)))) {
                throw new IllegalArgumentException("Variable " + variable + " is given both values");
            }
            nodes.set(Nnf.literal(variable, !Cnf.isNegated(literal)));
        }
        return nodes;
    }

    /** Returns a variable that must be one of a circuit's. */
    public static int requireVariable(int variable, int variableCount) {
        if (variable < 0 || variable >= variableCount) {
            throw new IllegalArgumentException("There is no variable " + variable + " among " + variableCount);
        }
        return variable;
    }

    /** Returns the circuit with these literals true. It has the same variables, but no longer reads theirs. */
    public static Nnf of(Nnf nnf, BitSet literals, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return reachablePart(copy(nnf, literals, scratch), budget);
        }
    }

    /** Returns the circuit without the gates that its root does not read. */
    public static Nnf reachablePart(Nnf nnf, Budget budget) {
        return copy(nnf, new BitSet(), budget);
    }

    private static Nnf copy(Nnf nnf, BitSet literals, Budget budget) {
        try (Budget scratch = budget.scope()) {
            int[] copies = scratch.ints(nnf.size());
            Arrays.setAll(copies, node -> literals.get(node) ? Nnf.TRUE : literals.get(node ^ 1) ? Nnf.FALSE : node);
            NnfBuilder out = new NnfBuilder(nnf.variableCount(), budget);
            BitSet reached = nnf.reachable();
            for (int gate = reached.nextSetBit(nnf.firstGate()); gate >= 0; gate = reached.nextSetBit(gate + 1)) {
                for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                    out.element(copies[nnf.left(element)], copies[nnf.right(element)]);
                }
                copies[gate] = out.gate();
            }
            return out.build(copies[nnf.root()]);
        }
    }
}
