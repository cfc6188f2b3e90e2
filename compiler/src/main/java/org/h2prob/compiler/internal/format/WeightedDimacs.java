package org.h2prob.compiler.internal.format;

import java.io.IOException;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cnf.GateClauses;

/**
 * Writes a circuit as a weighted CNF in the format of the Model Counting Competition.
 *
 * <p>The clauses are {@link GateClauses}, written as they are made. A gate's variable weighs 1 either way, so plain and
 * weighted counts both stay.
 */
public final class WeightedDimacs {
    private WeightedDimacs() {}

    public static void write(Circuit circuit, Weights weights, Appendable out, Budget budget) throws IOException {
        GateClauses clauses = new GateClauses(circuit, budget);
        out.append("c t wmc\np cnf " + clauses.variableCount() + " " + clauses.clauseCount() + "\n");
        for (int variable = 0; variable < clauses.variableCount(); variable++) {
            boolean own = variable < circuit.variableCount();
            out.append("c p weight " + (variable + 1) + " " + (own ? number(weights.present()[variable]) : "1"));
            out.append(" 0\nc p weight " + -(variable + 1) + " " + (own ? number(weights.absent()[variable]) : "1"));
            out.append(" 0\n");
            budget.tick(variable);
        }
        clauses.forEach(clause -> {
            for (int literal : clause) {
                out.append((Cnf.isNegated(literal) ? "-" : "") + (Cnf.variable(literal) + 1) + " ");
            }
            out.append("0\n");
        });
    }

    private static String number(double weight) {
        return Double.toString(weight).replace('E', 'e');
    }
}
