package org.h2prob.compiler.internal.cnf.pswidth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.h2prob.compiler.internal.cnf.Formulas.BUDGET;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.PsWidth;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.Formulas;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.junit.jupiter.api.Test;

class PsWidthTest {
    private static Shapes shapes(Cnf cnf, Vtree tree) {
        return Shapes.find(cnf, tree, Allowance.unlimited(BUDGET), BUDGET);
    }

    private static Vtree randomTree(int leaves, Random random) {
        Vtree.Builder tree = Vtree.builder(BUDGET);
        List<Integer> roots = new ArrayList<>();
        IntStream.range(0, leaves).forEach(leaf -> roots.add(tree.leaf(leaf)));
        while (roots.size() > 1) {
            roots.add(
                    tree.join(roots.remove(random.nextInt(roots.size())), roots.remove(random.nextInt(roots.size()))));
        }
        return tree.build();
    }

    /** Counts the projections at every cut over all assignments. */
    private static int widthByDefinition(Cnf cnf, Vtree tree) {
        int n = cnf.variableCount();
        long[] below = new long[tree.size()];
        int width = 1;
        for (int node = 0; node < tree.size(); node++) {
            below[node] =
                    tree.isLeaf(node) ? 1L << tree.variable(node) : below[tree.left(node)] | below[tree.right(node)];
            for (long side : new long[] {below[node], ~below[node]}) {
                Set<Integer> projections = new HashSet<>();
                for (int row = 0; row < 1 << n; row++) {
                    int satisfied = 0;
                    for (int clause = 0; clause < cnf.clauseCount(); clause++) {
                        for (int i = 0; i < cnf.length(clause) && (side >> (n + clause) & 1) == 0; i++) {
                            int v = Cnf.variable(cnf.literal(clause, i));
                            if ((side >> v & 1) != 0 && (row >> v & 1) != (cnf.literal(clause, i) & 1)) {
                                satisfied |= 1 << clause;
                            }
                        }
                    }
                    projections.add(satisfied);
                }
                width = Math.max(width, projections.size());
            }
        }
        return width;
    }

    @Property(tries = 400, seed = "3")
    void compilesAlongAnyTreeWithinTheorem38(@ForAll Random random) {
        Cnf cnf = Formulas.compact(Formulas.random(random));
        int leaves = cnf.variableCount() + cnf.clauseCount();
        Vtree tree = randomTree(leaves, random);
        Shapes shapes = shapes(cnf, tree);
        long k = shapes.width();
        assertThat(k).isEqualTo(widthByDefinition(cnf, tree));
        assertThat((long) PsWidthCompiler.compile(shapes, false, BUDGET).nnf().elementCount())
                .isLessThanOrEqualTo(k * k * k * leaves);
        Formulas.assertComputes(PsWidthCompiler.compile(shapes, true, BUDGET), cnf.variableCount(), cnf::evaluate);
    }

    @Property(tries = 200, seed = "5")
    void takesTheCallersTree(@ForAll Random random) {
        Cnf cnf = Formulas.random(random);
        int leaves = cnf.variableCount() + cnf.clauseCount();
        Vtree tree = randomTree(leaves, random);
        assertThat(PsWidth.of(cnf, tree, BUDGET)).isEqualTo(widthByDefinition(cnf, tree));
        Ddnnf circuit = PsWidth.compile(cnf, tree, BUDGET);
        Formulas.assertComputes(
                Compiled.of(Wrapping.nnf(circuit), circuit.vtree().orElseThrow()), cnf.variableCount(), cnf::evaluate);
        assertThatThrownBy(() -> PsWidth.of(cnf, randomTree(leaves + 1, random), BUDGET))
                .hasMessageContaining("needs the leaves from 0 up to " + leaves);
    }

    @Property(tries = 300, seed = "4")
    void incidenceTreewidthBoundsTheWidth(@ForAll Random random) {
        Cnf cnf = Formulas.compact(Formulas.random(random));
        Elimination incidence =
                EliminationSearch.best(FormulaGraphs.incidence(cnf, BUDGET), JoinCost.PAIRWISE, 30, BUDGET);
        assertThat(shapes(cnf, BranchDecompositions.ofElimination(incidence, BUDGET))
                        .width())
                .isLessThanOrEqualTo(2 << incidence.width());
        Compiled compiled = PsWidthCompiler.compile(PsWidthSearch.best(cnf, BUDGET), false, BUDGET);
        Formulas.assertComputes(compiled, cnf.variableCount(), cnf::evaluate);
    }

    @Test
    void agreesWithBetaAcyclicCompilationWhereSetsTakeSeveralWords() {
        Cnf cnf = Formulas.windows(300, 240, 60, 140, false);
        Shapes shapes = PsWidthSearch.best(cnf, BUDGET);
        assertThat(shapes.width()).isLessThanOrEqualTo(cnf.clauseCount() + 1);
        assertThat(Formulas.probability(
                        PsWidthCompiler.compile(shapes, false, BUDGET).nnf(), v -> 0.03))
                .isCloseTo(
                        Formulas.probability(
                                Wrapping.nnf(
                                        KnowledgeCompiler.compile(cnf, KnowledgeCompiler.Method.BETA_ACYCLIC, BUDGET)
                                                .circuit()),
                                v -> 0.03),
                        withinPercentage(1e-9));
    }
}
