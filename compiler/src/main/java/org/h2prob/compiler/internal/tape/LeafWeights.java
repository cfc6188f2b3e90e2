package org.h2prob.compiler.internal.tape;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.questions.Weights;

/** The probability of each literal of some {@link Leaves}. */
public final class LeafWeights {
    private final double[] present;
    private final double[] absent;
    private final int firstFormula;
    private final double[] formulas;

    /** Takes weights that sum to 1 for each variable. */
    public LeafWeights(Leaves leaves, Weights weights, Budget budget) {
        present = weights.present();
        absent = weights.absent();
        firstFormula = 2 * leaves.variableCount();
        formulas = budget.doubles(2L * leaves.formulaCount());
        for (int formula = 0; formula < leaves.formulaCount(); formula++) {
            int a = leaves.operand(formula, 0);
            int b = leaves.operand(formula, 1);
            double notA = of(a ^ 1);
            formulas[2 * formula] = Math.min(1, of(a) + notA * of(b));
            formulas[2 * formula + 1] = notA * of(b ^ 1);
        }
    }

    public double of(int literal) {
        if (literal >= firstFormula) {
            return formulas[literal - firstFormula];
        }
        return ((literal & 1) == 0 ? present : absent)[literal >> 1];
    }
}
