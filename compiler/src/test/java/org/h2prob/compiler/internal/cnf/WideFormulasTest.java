package org.h2prob.compiler.internal.cnf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.h2prob.compiler.internal.cnf.Formulas.BUDGET;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.junit.jupiter.api.Test;

class WideFormulasTest {
    @Property(tries = 500, seed = "5")
    void compilesCnfAndDnfCircuitsWithTheirNegations(@ForAll Random random) {
        Circuit cnf = Formulas.random(random).toCircuit(BUDGET);
        for (Circuit circuit : List.of(cnf, cnf.withOutput(Circuit.not(cnf.output())))) {
            Formulas.assertComputes(
                    WideFormulas.tryCompile(circuit, true, BUDGET), circuit.variableCount(), circuit::evaluate);
        }
    }

    @Test
    void mergesNestedGatesAndRefusesDeeperCircuits() {
        Circuit.Builder b = Circuit.builder(BUDGET);
        int either = b.or(b.variable(0), b.variable(1));
        Circuit nested = b.build(b.or(b.or(b.and(b.variable(2), Circuit.not(either)), b.variable(3)), either));
        Formulas.assertComputes(WideFormulas.tryCompile(nested, true, BUDGET), 4, nested::evaluate);
        assertThat(WideFormulas.tryCompile(b.build(b.or(b.variable(3), b.and(b.variable(2), either))), true, BUDGET))
                .isNull();
    }

    @Test
    void intervalsMatchADynamicProgramInBothTails() {
        int n = 3000;
        Cnf cnf = Formulas.windows(n, 2940, 61, 140, false);
        Compiled compiled = WideFormulas.tryCompile(cnf, true, BUDGET);
        assertThat(compiled.nnf().elementCount()).isLessThan(7 * cnf.size());
        int[] latestStartEndingAt = new int[n];
        Arrays.fill(latestStartEndingAt, -1);
        for (int c = 0; c < cnf.clauseCount(); c++) {
            latestStartEndingAt[Cnf.variable(cnf.literal(c, cnf.length(c) - 1))] = c;
        }
        for (double p : new double[] {0.005, 0.08, 0.9}) {
            // byLastTrue[i + 1] is the chance that no window has failed and variable i is the last true one.
            double[] byLastTrue = new double[n + 1];
            byLastTrue[0] = 1;
            double failed = 0;
            for (int v = 0; v < n; v++) {
                for (int last = 0; last <= v; last++) {
                    byLastTrue[v + 1] += byLastTrue[last] * p;
                    byLastTrue[last] *= 1 - p;
                    if (last <= latestStartEndingAt[v]) {
                        failed += byLastTrue[last];
                        byLastTrue[last] = 0;
                    }
                }
            }
            assertThat(Formulas.probability(compiled.negated(), v -> p)).isCloseTo(failed, withinPercentage(1e-8));
            assertThat(Formulas.probability(compiled.nnf(), v -> p))
                    .isCloseTo(Arrays.stream(byLastTrue).sum(), withinPercentage(1e-8));
        }
    }

    @Test
    void arcsOfARingAreNotAcyclicButHaveSmallPsWidth() {
        Cnf cnf = Formulas.windows(400, 400, 40, 20, true);
        assertThat(WideFormulas.tryBetaAcyclic(cnf, BUDGET)).isNull();
        Compiled compiled = WideFormulas.tryCompile(cnf, true, BUDGET);
        double holds = Formulas.probability(compiled.nnf(), v -> 0.1);
        assertThat(holds).isBetween(0.1, 0.9);
        assertThat(holds + Formulas.probability(compiled.negated(), v -> 0.1)).isCloseTo(1, within(1e-12));
    }

    @Test
    void givesUpOnAFormulaWithNoStructure() {
        try (Budget budget = Budget.standard()) {
            assertThat(WideFormulas.tryCompile(Formulas.threeCnf(500, 1500, new Random(1)), true, budget))
                    .isNull();
        }
    }
}
