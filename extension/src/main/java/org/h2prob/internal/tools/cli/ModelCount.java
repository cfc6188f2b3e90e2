package org.h2prob.internal.tools.cli;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.Dimacs;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cnf.ModelCounter;
import org.jspecify.annotations.Nullable;

/**
 * What {@code count} has found, in the words of the Model Counting Competition's output format.
 *
 * @param isSatisfiable can be true where weights make the count 0
 */
record ModelCount(boolean isProjected, boolean isWeighted, boolean isSatisfiable, BigDecimal value) {
    /** Counts a formula as it is, or returns null if it has a projection or a negative weight, which need a circuit. */
    static @Nullable ModelCount withoutCircuit(FormulaFile formula, Budget budget) {
        if (!(formula instanceof FormulaFile.Clauses clauses)
                || clauses.dimacs().shownVariables().isPresent()) {
            return null;
        }
        Dimacs file = clauses.dimacs();
        budget.stage("counting");
        if (!file.isWeighted()) {
            BigInteger count = ModelCounter.count(file.cnf(), budget);
            return new ModelCount(false, false, count.signum() > 0, new BigDecimal(count));
        }
        Weights weights = new Weights(file.weights(true, budget), file.weights(false, budget));
        if (DoubleStream.concat(Arrays.stream(weights.present()), Arrays.stream(weights.absent()))
                .anyMatch(weight -> weight < 0)) {
            return null;
        }
        Extended sum = ModelCounter.weigh(file.cnf(), weights, budget);
        return new ModelCount(
                false, true, !sum.isZero() || ModelCounter.isSatisfiable(file.cnf(), budget), sum.toBigDecimal());
    }

    /** Counts on a circuit that was compiled from the formula. */
    static ModelCount of(FormulaFile formula, Ddnnf circuit, Budget budget) {
        if (!(formula instanceof FormulaFile.Clauses clauses)) {
            return new ModelCount(false, false, circuit.isSatisfiable(), new BigDecimal(circuit.count(budget)));
        }
        Dimacs file = clauses.dimacs();
        BitSet shown = clauses.shown();
        // The variables that a projection hides are free in the circuit, and must not double the count.
        BigDecimal value = file.isWeighted()
                ? weighted(circuit, file, shown, budget)
                : new BigDecimal(circuit.count(budget).shiftRight(circuit.variableCount() - shown.cardinality()));
        return new ModelCount(file.shownVariables().isPresent(), file.isWeighted(), circuit.isSatisfiable(), value);
    }

    private static BigDecimal weighted(Ddnnf circuit, Dimacs file, BitSet shown, Budget budget) {
        int variables = circuit.variableCount();
        double[] present = file.weights(true, budget);
        double[] absent = file.weights(false, budget);
        for (int hidden = shown.nextClearBit(0); hidden < variables; hidden = shown.nextClearBit(hidden + 1)) {
            present[hidden] = 1;
            absent[hidden] = 0;
        }
        if (shown.stream().allMatch(variable -> present[variable] >= 0 && absent[variable] >= 0)) {
            return circuit.weightedCount(present, absent, budget);
        }
        // Terms can cancel now, and so would show the error in taking 0.1 as a double.
        budget.reserve(2L * Long.BYTES * variables);
        BigDecimal[] ifTrue = new BigDecimal[variables];
        BigDecimal[] ifFalse = new BigDecimal[variables];
        Arrays.setAll(ifTrue, variable -> shown.get(variable) ? file.weight(variable, true) : BigDecimal.ONE);
        Arrays.setAll(ifFalse, variable -> shown.get(variable) ? file.weight(variable, false) : BigDecimal.ZERO);
        return circuit.weightedCount(ifTrue, ifFalse, budget);
    }

    /** Returns the line with the count. */
    String solution() {
        return "c s exact "
                + (isWeighted ? String.format(Locale.ROOT, "double prec-sci %.14e", value) : "arb int " + value);
    }

    /** Returns the lines that the format requires before that. */
    List<String> preamble() {
        return List.of(
                isSatisfiable ? "s SATISFIABLE" : "s UNSATISFIABLE",
                "c s type " + (isProjected ? "p" : "") + (isWeighted ? "w" : "") + "mc",
                "c s " + (value.signum() < 0 ? "neg" : "") + "log10-estimate " + log10());
    }

    private String log10() {
        if (value.signum() == 0) {
            return "-inf";
        }
        BigDecimal digits = value.abs().round(MathContext.DECIMAL64);
        int exponent = digits.precision() - digits.scale() - 1;
        double log = exponent + Math.log10(digits.scaleByPowerOfTen(-exponent).doubleValue());
        return new BigDecimal(log, new MathContext(15)).stripTrailingZeros().toPlainString();
    }
}
