package org.h2prob.compiler.internal.treewidth;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.questions.Derivatives;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Limit;

/**
 * The probabilities of many outputs from one compilation.
 *
 * <p>Each output g gets a new variable z, and the function is the disjunction of all z ∧ g. Where every z has
 * probability 0, its derivative by one z is the probability of that g. One pass up and one down give them all.
 */
final class SharedPass {
    private SharedPass() {}

    static Extended[] probabilities(Outputs outputs, Weights weights, Limit limit, Budget budget) {
        try (Budget scope = budget.scope()) {
            int first = outputs.circuit().variableCount();
            int count = outputs.literals().length;
            Nnf nnf = TreewidthCompiler.compile(probe(outputs, scope), limit, scope)
                    .nnf();
            double[] present = scope.doubles((long) first + count);
            double[] absent = scope.doubles(present.length);
            System.arraycopy(weights.present(), 0, present, 0, first);
            System.arraycopy(weights.absent(), 0, absent, 0, first);
            Arrays.fill(absent, first, absent.length, 1);
            Derivatives derivatives = new Derivatives(nnf, new Weights(present, absent), scope);
            Extended[] results = new Extended[count];
            Arrays.setAll(results, i -> derivatives.extendedByLiteral(Nnf.literal(first + i, true)));
            return results;
        }
    }

    private static Circuit probe(Outputs outputs, Budget budget) {
        Circuit.Builder builder = Circuit.builder(budget);
        CircuitCopy copy = new CircuitCopy(outputs.circuit(), builder, builder::variable, budget);
        int[] terms = budget.ints(outputs.literals().length);
        for (int i = 0; i < terms.length; i++) {
            int probe = builder.variable(outputs.circuit().variableCount() + i);
            terms[i] = builder.and(probe, copy.image(outputs.literals()[i]));
        }
        return builder.build(builder.or(terms));
    }
}
