package org.h2prob.compiler.internal.theory.structured;

import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfCopy;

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
            int variable = Cnf.variable(literal);
            if (variable < 0 || variable >= variableCount) {
                throw new IllegalArgumentException("There is no variable " + variable + " among " + variableCount);
            }
            if (nodes.get(Nnf.literal(variable, Cnf.isNegated(literal)))) {
                throw new IllegalArgumentException("Variable " + variable + " is given both values");
            }
            nodes.set(Nnf.literal(variable, !Cnf.isNegated(literal)));
        }
        return nodes;
    }

    /** Returns the circuit with these literals true. It has the same variables, but no longer reads theirs. */
    public static Nnf of(Nnf nnf, BitSet literals, Budget budget) {
        try (Budget scratch = budget.scope()) {
            IntUnaryOperator fixed =
                    literal -> literals.get(literal) ? Nnf.TRUE : literals.get(literal ^ 1) ? Nnf.FALSE : literal;
            return reachablePart(NnfCopy.of(nnf, fixed, nnf.variableCount(), scratch), budget);
        }
    }

    /** Returns the circuit without the gates that its root does not read. */
    public static Nnf reachablePart(Nnf nnf, Budget budget) {
        return NnfCopy.of(nnf, literal -> literal, nnf.variableCount(), budget);
    }
}
