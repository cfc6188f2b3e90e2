package org.h2prob.compiler.internal.tables;

import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cone.Leaves;
import org.h2prob.compiler.internal.program.BagProgram;

/** The weight of each literal of some {@link Leaves}. The two weights of a variable in a formula sum to 1. */
public final class LeafWeights {
    /** Below this, underflow on the way may have cost a result its ninth digit. */
    public static final double TINY = 1e-295;

    final Arithmetic arithmetic;
    private final Leaves leaves;
    private final double[] present;
    private final double[] absent;
    private final int firstFormula;
    private final double[] formulas;

    public LeafWeights(Leaves leaves, Weights weights, Budget budget) {
        this(leaves, weights, Arithmetic.SUMS, budget);
    }

    LeafWeights(Leaves leaves, Weights weights, Arithmetic arithmetic, Budget budget) {
        this.leaves = leaves;
        this.arithmetic = arithmetic;
        present = weights.present();
        absent = weights.absent();
        firstFormula = 2 * leaves.variableCount();
        formulas = budget.doubles(2L * leaves.formulaCount());
        for (int formula = 0; formula < leaves.formulaCount(); formula++) {
            int a = leaves.operand(formula, 0);
            int b = leaves.operand(formula, 1);
            double notA = of(a ^ 1);
            formulas[2 * formula] = arithmetic.addProduct(of(a), notA, of(b));
            formulas[2 * formula + 1] = arithmetic.times(notA, of(b ^ 1));
        }
    }

    public double of(int literal) {
        if (literal >= firstFormula) {
            return formulas[literal - firstFormula];
        }
        return ((literal & 1) == 0 ? present : absent)[literal >> 1];
    }

    /** Makes a literal of a formula certain, whatever its operands weigh. No other formula may read it. */
    public void fix(int literal) {
        formulas[literal - firstFormula] = 1;
        formulas[(literal ^ 1) - firstFormula] = 0;
    }

    int literalCount() {
        return firstFormula + formulas.length;
    }

    /** Returns whether some product of weights that are not 0 could be too small for a double. */
    public boolean canUnderflow(BagProgram program) {
        double[] least = {1};
        IntConsumer multiply = literal -> {
            double smaller = Math.min(of(literal), of(literal ^ 1));
            least[0] *= literal >= firstFormula || smaller == 0 ? 1 : smaller;
        };
        program.literals().forEach(multiply);
        for (int formula = 0; formula < leaves.formulaCount(); formula++) {
            multiply.accept(leaves.operand(formula, 0));
            multiply.accept(leaves.operand(formula, 1));
        }
        return least[0] < TINY;
    }

    /** Passes the derivatives by the formulas on to their operands, and so in the end to the variables. */
    void passDown(double[] derivatives) {
        for (int formula = leaves.formulaCount() - 1; formula >= 0; formula--) {
            int a = leaves.operand(formula, 0);
            int b = leaves.operand(formula, 1);
            double ifTrue = derivatives[firstFormula + 2 * formula];
            double ifFalse = derivatives[firstFormula + 2 * formula + 1];
            for (int side = 0; side < 2; side++) {
                int own = side == 0 ? a : b;
                int other = a + b - own;
                derivatives[own] = arithmetic.plus(derivatives[own], ifTrue);
                derivatives[own ^ 1] = arithmetic.addProduct(
                        arithmetic.addProduct(derivatives[own ^ 1], ifTrue, of(other)), ifFalse, of(other ^ 1));
            }
        }
    }

    /** Extends some literals that must hold to the best assignment, and returns its true variables. */
    int[] bestAssignment(BitSet required) {
        for (int formula = leaves.formulaCount() - 1; formula >= 0; formula--) {
            int a = leaves.operand(formula, 0);
            int b = leaves.operand(formula, 1);
            boolean holds = required.get(firstFormula + 2 * formula);
            if (holds && of(a) >= of(a ^ 1) * of(b)) {
                required.set(a);
            } else if (holds || required.get(firstFormula + 2 * formula + 1)) {
                required.set(a ^ 1);
                required.set(holds ? b : b ^ 1);
            }
        }
        return IntStream.range(0, leaves.variableCount())
                .filter(v -> required.get(2 * v) || (!required.get(2 * v + 1) && present[v] > absent[v]))
                .toArray();
    }
}
