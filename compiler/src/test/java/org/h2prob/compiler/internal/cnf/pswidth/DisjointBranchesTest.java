package org.h2prob.compiler.internal.cnf.pswidth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.h2prob.compiler.internal.cnf.Formulas.BUDGET;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.Formulas;
import org.junit.jupiter.api.Test;

class DisjointBranchesTest {
    /** The definition: each variable's clauses have one top, and none has two children among them. */
    private static boolean isDecomposition(List<Integer> edges, int[] parents) {
        int withTop = 0;
        int[] continued = new int[parents.length];
        for (int clause = 0; clause < parents.length; clause++) {
            int above = clause;
            for (int steps = 0; above >= 0; steps++, above = parents[above]) {
                if (steps > parents.length) {
                    return false;
                }
            }
            int inherited = parents[clause] < 0 ? 0 : edges.get(clause) & edges.get(parents[clause]);
            if ((withTop & edges.get(clause) & ~inherited) != 0) {
                return false;
            }
            withTop |= edges.get(clause) & ~inherited;
            if (parents[clause] >= 0) {
                if ((continued[parents[clause]] & inherited) != 0) {
                    return false;
                }
                continued[parents[clause]] |= inherited;
            }
        }
        return true;
    }

    private static boolean hasDecomposition(List<Integer> edges, int[] parents, int chosen) {
        if (chosen == parents.length) {
            return isDecomposition(edges, parents);
        }
        for (parents[chosen] = -1; parents[chosen] < parents.length; parents[chosen]++) {
            boolean linked = parents[chosen] < 0
                    || (parents[chosen] != chosen && (edges.get(chosen) & edges.get(parents[chosen])) != 0);
            if (linked && hasDecomposition(edges, parents, chosen + 1)) {
                return true;
            }
        }
        return false;
    }

    /** Lays each variable along a downward path of a random tree of clauses. */
    private static Cnf planted(int clauses, int variables, Random random) {
        int reach = 1 + random.nextInt(4);
        int[] parents = IntStream.range(0, clauses)
                .map(c -> c == 0 ? -1 : Math.max(0, c - 1 - random.nextInt(reach)))
                .toArray();
        List<IntArrayList> literals =
                Stream.generate(IntArrayList::new).limit(clauses).collect(Collectors.toList());
        for (int variable = 0; variable < variables; variable++) {
            int clause = random.nextInt(clauses);
            for (int length = 1 + random.nextInt(clauses); length > 0 && clause >= 0; length--) {
                literals.get(clause).add(2 * variable + random.nextInt(2));
                clause = parents[clause];
            }
        }
        Collections.shuffle(literals, random);
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        literals.stream().filter(clause -> !clause.isEmpty()).forEach(clause -> cnf.add(clause.toIntArray()));
        return cnf.build();
    }

    @Property(tries = 600, seed = "6")
    void recognisesAsASearchOfAllTreesDoes(@ForAll Random random) {
        Cnf source = Formulas.betaAcyclic(random);
        Cnf.Builder few = Cnf.builder(BUDGET);
        List<Integer> all = Formulas.edges(source);
        all.stream().distinct().limit(6).forEach(edge -> few.add(source.clause(all.indexOf(edge))));
        Cnf cnf = Formulas.compact(few.build());
        List<Integer> edges = Formulas.edges(cnf);
        int[] parents = DisjointBranches.decompose(cnf, BUDGET);
        assertThat(
                        parents == null
                                ? !hasDecomposition(edges, new int[edges.size()], 0)
                                : isDecomposition(edges, parents))
                .isTrue();
    }

    @Property(tries = 500, seed = "7")
    void findsAPlantedDecompositionOfPolynomialWidth(@ForAll Random random) {
        Cnf cnf = planted(1 + random.nextInt(25), 1 + random.nextInt(30), random);
        int[] parents = DisjointBranches.decompose(cnf, BUDGET);
        assertThat(parents).isNotNull();
        assertThat(isDecomposition(Formulas.edges(cnf), parents)).isTrue();
        Vtree tree = DisjointBranches.branchDecomposition(cnf, parents, BUDGET);
        Shapes shapes = Shapes.find(cnf, tree, Allowance.unlimited(BUDGET), BUDGET);
        assertThat(shapes.width()).isLessThanOrEqualTo(1 + cnf.clauseCount() * cnf.clauseCount());
        if (cnf.variableCount() <= 10) {
            Formulas.assertComputes(PsWidthCompiler.compile(shapes, true, BUDGET), cnf.variableCount(), cnf::evaluate);
        }
    }

    @Test
    void figure27IsBetaAcyclicWithoutDisjointBranches() {
        Cnf cnf = Formulas.of(new int[][] {{1, 2}, {1, 3}, {1, 4}, {1, 2, 3, 4}});
        assertThat(KnowledgeCompiler.compile(cnf, KnowledgeCompiler.Method.BETA_ACYCLIC, BUDGET)
                        .circuit()
                        .count(BUDGET))
                .isEqualTo(9);
        assertThatThrownBy(() -> KnowledgeCompiler.compile(cnf, KnowledgeCompiler.Method.DISJOINT_BRANCHES, BUDGET))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("no disjoint branches", "It is beta-acyclic");
    }
}
