package org.h2prob.compiler.internal.nnf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.junit.jupiter.api.Test;

class NnfCheckerTest {
    private final Budget budget = Budget.standard();
    private final NnfBuilder builder = new NnfBuilder(8, budget);

    @Test
    void findsASharedVariable() {
        assertThat(checker(builder.and(x(0), builder.and(x(1), x(0) ^ 1))).isDecomposable())
                .isFalse();
        assertThat(checker(builder.and(x(0), builder.and(x(1), x(2)))).isDecomposable())
                .isTrue();
    }

    @Test
    void findsTheOneAssignmentThatTwoElementsShare() {
        int most = IntStream.range(0, 7).map(NnfCheckerTest::x).reduce(Nnf.TRUE, builder::and);
        int overlapping = builder.or(most, x(7));
        assertThat(checker(overlapping).isDeterministic()).isFalse();
        assertThat(checker(builder.or(builder.and(most, x(7) ^ 1), x(7))).isDeterministic())
                .isTrue();
        NnfChecker.check(Wrapping.dnnf(builder.build(overlapping), null));
        assertThatThrownBy(() -> NnfChecker.check(Wrapping.ddnnf(builder.build(overlapping), null)))
                .hasMessageContaining("not deterministic");
    }

    @Test
    void findsElementsWithDifferentVariables() {
        assertThat(checker(builder.or(x(0), builder.and(x(0) ^ 1, x(1)))).isSmooth())
                .isFalse();
        assertThat(checker(builder.or(x(0), x(0) ^ 1)).isSmooth()).isTrue();
    }

    @Test
    void findsASplitThatTheVtreeDoesNotMake() {
        Vtree.Builder tree = Vtree.builder(budget);
        tree.join(tree.join(tree.leaf(0), tree.leaf(1)), tree.leaf(2));
        Vtree vtree = tree.build();
        assertThat(checker(builder.and(x(2), builder.and(x(0), x(1)))).isStructuredBy(vtree))
                .isTrue();
        assertThat(checker(builder.and(x(0), builder.and(x(1), x(2)))).isStructuredBy(vtree))
                .isFalse();
        assertThat(checker(x(3)).isStructuredBy(vtree)).isFalse();
    }

    private NnfChecker checker(int root) {
        return new NnfChecker(builder.build(root));
    }

    private static int x(int variable) {
        return Nnf.literal(variable, true);
    }
}
