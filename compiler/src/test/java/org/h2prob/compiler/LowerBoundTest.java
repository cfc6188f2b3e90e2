package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.h2prob.compiler.Samples.BUDGET;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.compiler.internal.theory.structured.Vtrees;
import org.junit.jupiter.api.Test;

class LowerBoundTest {
    @Property(tries = 400, seed = "1")
    void anObddIsAsWideAsTheBoundSays(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Cnf cnf = samples.cnf(true);
        int[] order = samples.order();
        LowerBound bound = LowerBound.obddWidth(cnf, order, BUDGET);
        int[] prefixes = Arrays.stream(order).map(variable -> 1 << variable).toArray();
        Arrays.parallelPrefix(prefixes, Integer::sum);
        verifySet(cnf, bound, prefixes);
        for (DecisionDiagram obdd :
                List.of(CvWidth.obdd(cnf, order, BUDGET), DecisionDiagram.reduced(Samples.dnf(cnf), order, BUDGET))) {
            assertThat(obdd.complete(order, BUDGET).width())
                    .isGreaterThanOrEqualTo(bound.bound().intValue());
        }
    }

    @Property(tries = 400, seed = "2")
    void aDsdnnfIsAsLargeAsTheBoundSays(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Cnf cnf = samples.cnf(true);
        Vtree vtree = samples.vtree();
        LowerBound bound = LowerBound.dsdnnfSize(cnf, vtree, BUDGET);
        verifySet(
                cnf,
                bound,
                IntStream.range(0, vtree.size())
                        .map(node -> Samples.below(vtree, node))
                        .toArray());
        for (Circuit circuit : List.of(cnf.toCircuit(BUDGET), Samples.dnf(cnf))) {
            CanonicalForm form = CanonicalForm.of(circuit, vtree, BUDGET);
            for (Ddnnf compiled :
                    List.of(form.toDdnnf(BUDGET), form.toSdd(BUDGET).toDdnnf(BUDGET))) {
                assertThat(Math.min(compiled.size(), compiled.width(BUDGET)))
                        .isGreaterThanOrEqualTo(bound.bound().intValue());
            }
            Compiled compiled = Recording.byTreewidth(circuit, Limits.STANDARD, BUDGET);
            Vtree own = Vtrees.covering(compiled.vtree(), samples.variables, BUDGET);
            assertThat(new Ddnnf(compiled.nnf(), own).width(BUDGET))
                    .isGreaterThanOrEqualTo(
                            LowerBound.dsdnnfSize(cnf, own, BUDGET).bound().intValue());
        }
    }

    /** Checks Definitions 5.5, 5.7 and 6.3, and Lemmas 5.9 and 6.5. Sets of variables are bit masks. */
    private static void verifySet(Cnf cnf, LowerBound bound, int[] cuts) {
        int[] all = IntStream.range(0, cnf.clauseCount())
                .map(clause -> Arrays.stream(cnf.clause(clause))
                        .map(literal -> 1 << Cnf.variable(literal))
                        .sum())
                .toArray();
        int[] minimal = Arrays.stream(all)
                .distinct()
                .filter(clause -> Arrays.stream(all).noneMatch(other -> other != clause && (other & ~clause) == 0))
                .toArray();
        int[] set = bound.clauses().stream().mapToInt(clause -> all[clause]).toArray();
        int union = Arrays.stream(set).reduce(0, (a, b) -> a | b);
        assertThat(Arrays.stream(set).map(Integer::bitCount).sum()).isEqualTo(Integer.bitCount(union));
        assertThat(Arrays.stream(minimal)
                        .filter(clause -> (clause & ~union) == 0)
                        .toArray())
                .containsExactlyInAnyOrder(set);
        assertThat(Arrays.stream(cuts)).anyMatch(cut -> split(set, cut) == set.length);
        assertThat(bound.splitWidth())
                .isEqualTo(Arrays.stream(cuts)
                        .map(cut -> split(minimal, cut))
                        .max()
                        .orElseThrow());
        int arity = Arrays.stream(minimal).map(Integer::bitCount).max().orElse(1);
        int degree = IntStream.range(0, 8).map(v -> split(minimal, 1 << v)).reduce(1, Math::max);
        assertThat(set.length * arity * arity * degree * degree).isGreaterThanOrEqualTo(bound.splitWidth());
    }

    private static int split(int[] clauses, int cut) {
        return (int) Arrays.stream(clauses)
                .filter(clause -> (clause & cut) != 0 && (clause & ~cut) != 0)
                .count();
    }

    /** Proposition 6.8. */
    @Test
    void theBoundsAreTightForSetIntersection() {
        Cnf terms = Samples.matching(6);
        int[] order = Samples.range(12);
        Vtree vtree = Vtree.balanced(order, BUDGET);
        assertThat(LowerBound.obddWidth(terms, order, BUDGET).bound()).isEqualTo(64);
        assertThat(DecisionDiagram.reduced(Samples.dnf(terms), order, BUDGET)
                        .complete(order, BUDGET)
                        .width())
                .isEqualTo(64);
        assertThat(LowerBound.dsdnnfSize(terms, vtree, BUDGET).bound()).isEqualTo(63);
        assertThat(Sdd.of(Samples.dnf(terms), vtree, BUDGET).toDdnnf(BUDGET).width(BUDGET))
                .isEqualTo(63);
    }

    @Test
    void aFormulaThatIsNotMonotoneIsRefused() {
        Cnf cnf = Cnf.builder(BUDGET).add(Cnf.positive(0), Cnf.negative(1)).build();
        assertThatThrownBy(() -> LowerBound.obddWidth(cnf, Samples.range(2), BUDGET))
                .hasMessage("The formula is not monotone: clause 0 negates variable 1");
    }
}
