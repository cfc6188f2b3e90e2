package org.h2prob.compiler.internal.cnf.beta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.h2prob.compiler.internal.cnf.Formulas.BUDGET;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.Formulas;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Decisions;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.junit.jupiter.api.Test;

class BetaAcyclicTest {
    private static BetaElimination eliminate(Cnf cnf) {
        return new BetaElimination(cnf, Allowance.unlimited(BUDGET), BUDGET);
    }

    private static Nnf compile(Cnf cnf) {
        BetaElimination elimination = eliminate(cnf);
        assertThat(elimination.isAcyclic()).isTrue();
        return BetaCompiler.compile(cnf, elimination.order(), Allowance.unlimited(BUDGET), BUDGET);
    }

    @Property(tries = 1000, seed = "1")
    void recognisesAsTheDefinitionDoes(@ForAll Random random) {
        Cnf cnf = Formulas.compact(Formulas.random(random));
        List<Integer> edges = Formulas.edges(cnf);
        BetaElimination elimination = eliminate(cnf);
        assertThat(elimination.isAcyclic()).isEqualTo(Formulas.isBetaAcyclic(edges));
        if (elimination.isAcyclic()) {
            int alive = -1;
            for (int variable : elimination.order()) {
                assertThat(Formulas.isNestPoint(edges, alive, variable)).isTrue();
                alive &= ~(1 << variable);
            }
        }
    }

    @Property(tries = 2000, seed = "2")
    void compilesWithOneDecisionToALiteral(@ForAll Random random) {
        Cnf cnf = Formulas.compact(Formulas.betaAcyclic(random));
        Nnf nnf = compile(cnf);
        assertThat(Formulas.decisions(nnf)).isLessThanOrEqualTo(cnf.size());
        Formulas.assertComputes(Compiled.of(nnf, null), cnf.variableCount(), cnf::evaluate);
        Formulas.assertComputes(Decisions.withNegation(nnf, BUDGET), cnf.variableCount(), cnf::evaluate);
    }

    @Test
    void compilesFigure42() {
        Cnf cnf = Formulas.of(new int[][] {{1, -2}, {3, 4}, {2, 5}, {-4, -5}, {2, 4, -5}});
        Nnf nnf = BetaCompiler.compile(cnf, new int[] {0, 1, 2, 3, 4}, Allowance.unlimited(BUDGET), BUDGET);
        Formulas.assertComputes(Compiled.of(nnf, null), 5, cnf::evaluate);
    }

    @Test
    void coveredTriangleIsAlphaButNotBetaAcyclic() {
        BetaElimination elimination = eliminate(Formulas.of(new int[][] {{1, 2}, {2, 3}, {1, 3}, {1, 2, 3}}));
        assertThat(elimination.isAcyclic()).isFalse();
        assertThat(elimination.obstacle(new int[] {0, 1, 2}))
                .contains("3 variables", "variable 1 is in a clause with 2 but not 3");
    }

    @Test
    void longClausesAndHubsStayLinear() {
        int n = 20_000;
        Cnf.Builder comb =
                Cnf.builder(BUDGET).add(IntStream.range(0, n).map(Cnf::positive).toArray());
        Cnf.Builder star = Cnf.builder(BUDGET);
        Cnf.Builder fan = Cnf.builder(BUDGET);
        for (int i = 0; i < n; i++) {
            comb.add(Cnf.negative(i), Cnf.positive(n + i));
            star.add(Cnf.positive(i), 2 * n + i % 2);
            fan.add(Cnf.positive(i), Cnf.negative(i + 1), Cnf.positive(n + 1));
        }
        for (Cnf cnf : List.of(comb.build(), star.build(), fan.build())) {
            assertThat(compile(cnf).elementCount()).isLessThan(7 * cnf.size());
        }
    }
}
