package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.h2prob.compiler.CircuitClass.Membership.NO;
import static org.h2prob.compiler.CircuitClass.Membership.UNKNOWN;
import static org.h2prob.compiler.CircuitClass.Membership.YES;
import static org.h2prob.compiler.Samples.BUDGET;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.h2prob.compiler.internal.theory.classes.Classifier;
import org.junit.jupiter.api.Test;

class CircuitClassTest {
    @Property(tries = 800, seed = "1")
    void agreesWithTheCheckerOnAnyNnf(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Nnf nnf = samples.nnf();
        NnfChecker checker = new NnfChecker(nnf);
        Map<CircuitClass, CircuitClass.Membership> classes = CircuitClass.classify(new Dnnf(nnf, null), BUDGET);
        assertThat(classes.get(CircuitClass.DNNF) == YES).isEqualTo(checker.isDecomposable());
        assertThat(classes.get(CircuitClass.D_DNNF) == YES)
                .isEqualTo(checker.isDecomposable() && checker.isDeterministic());
        if (samples.variables <= 5) {
            assertThat(classes.get(CircuitClass.SDNNF) == YES)
                    .isEqualTo(IntStream.range(0, 2000)
                            .anyMatch(i -> checker.isDecomposable() && checker.isStructuredBy(samples.vtree())));
        }
        // The enum lists three kinds of disjunction, for four kinds of conjunction.
        CircuitClass[] all = CircuitClass.values();
        for (int i = 0; i < all.length; i++) {
            if (classes.get(all[i]) == YES) {
                assertThat(List.of(all[i - (i % 3 == 0 ? 0 : 1)], all[i % 6], all[i / 6 * 6 + i % 3]))
                        .allMatch(larger -> classes.get(larger) == YES);
            }
        }
    }

    @Property(tries = 1000, seed = "2")
    void findsAVtreeAndDecidesDeterminismAlongIt(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Nnf nnf = samples.dnnf(samples.vtree()).nnf;
        Classifier classifier = new Classifier(nnf, null, BUDGET);
        NnfChecker checker = new NnfChecker(nnf);
        assertThat(checker.isStructuredBy(classifier.structure().index().vtree()))
                .isTrue();
        assertThat(classifier.determinism()).isEqualTo(checker.isDeterministic() ? YES : NO);
    }

    @Test
    void namesTheSmallestClassesOfSomeCircuits() {
        Circuit.Builder b = Circuit.builder(BUDGET);
        int[] x = IntStream.range(0, 5).map(b::variable).toArray();
        int oneWay = b.or(b.and(x[1], x[2]), b.and(x[1] ^ 1, x[3]));
        int otherWay = b.or(b.and(x[2], x[1]), b.and(x[2] ^ 1, x[3]));
        assertThat(classes(b, b.and(x[0], b.or(x[0], x[1])))).isEmpty();
        assertThat(classes(b, b.and(x[0], x[1]) ^ 1)).isEmpty();
        assertThat(classes(b, oneWay)).hasSize(12);
        assertThat(classes(b, b.or(x[0], x[1]))).containsExactly("DNNF", "SDNNF", "NFBDD", "NOBDD");
        assertThat(classes(b, b.and(b.and(x[0], x[4]), oneWay))).hasSize(6).contains("DEC_SDNNF");
        assertThat(classes(b, b.or(b.and(x[0], oneWay), b.and(x[0] ^ 1, otherWay))))
                .contains("FBDD", "UOBDD")
                .doesNotContain("OBDD");
    }

    @Test
    void determinismOfALargeUnstructuredCircuitMayBeUnknown() {
        Circuit.Builder b = Circuit.builder(BUDGET);
        int[] forwards = Samples.range(30);
        int[] backwards = IntArrays.reverse(Samples.range(30));
        int[] parities = {parity(b, forwards)[0], parity(b, backwards)[1]};
        assertThat(CircuitClass.classify(b.build(b.or(parities)), BUDGET))
                .containsEntry(CircuitClass.NFBDD, YES)
                .containsEntry(CircuitClass.D_DNNF, UNKNOWN)
                .containsEntry(CircuitClass.D_SDNNF, NO);
        int x = b.variable(100);
        int y = b.variable(200);
        int threeWays = b.or(b.and(x, parities[0]), b.and(x ^ 1, y, parities[1]), b.and(x ^ 1, y ^ 1));
        assertThat(classes(b, threeWays)).containsExactly("DNNF", "D_DNNF", "NFBDD", "UFBDD");
    }

    private static int[] parity(Circuit.Builder b, int[] order) {
        int[] nodes = {Circuit.TRUE, Circuit.FALSE};
        for (int variable : order) {
            int x = b.variable(variable);
            nodes = new int[] {
                b.or(b.and(x, nodes[1]), b.and(x ^ 1, nodes[0])), b.or(b.and(x, nodes[0]), b.and(x ^ 1, nodes[1]))
            };
        }
        return nodes;
    }

    private static List<String> classes(Circuit.Builder builder, int output) {
        return CircuitClass.classify(builder.build(output), BUDGET).entrySet().stream()
                .filter(entry -> entry.getValue() == YES)
                .map(entry -> entry.getKey().name())
                .toList();
    }
}
