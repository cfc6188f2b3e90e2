package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.h2prob.compiler.Samples.BUDGET;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.junit.jupiter.api.Test;

class StructuredOperationsTest {
    @Property(tries = 400, seed = "1")
    void completionKeepsTheFunctionAndItsWidth(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Dnnf circuit = samples.dnnf(samples.vtree());
        Dnnf complete = circuit.complete(BUDGET);
        samples.verify(complete, samples.table(circuit::evaluate));
        NnfChecker checker = new NnfChecker(complete.nnf);
        assertThat(checker.isSmooth()).isTrue();
        assertThat(checker.variables().cardinality()).isEqualTo(samples.variables);
        assertThat(complete.width(BUDGET)).isEqualTo(circuit.width(BUDGET));
        assertThat(complete.size()).isLessThanOrEqualTo((samples.variables + 1) * (circuit.size() + 2));
    }

    @Property(tries = 400, seed = "2")
    void conditioningThenCompressionDoesNotWiden(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Dnnf source = samples.dnnf(samples.vtree());
        Dnnf circuit = (samples.random.nextBoolean() ? source : source.exists(new BitSet(), BUDGET)).complete(BUDGET);
        int[] literals = Arrays.stream(samples.someVariables())
                .map(variable -> 2 * variable + samples.random.nextInt(2))
                .toArray();
        BitSet expected = samples.table(isTrue -> circuit.evaluate(variable -> Arrays.stream(literals)
                .filter(literal -> Cnf.variable(literal) == variable)
                .mapToObj(literal -> !Cnf.isNegated(literal))
                .findAny()
                .orElse(isTrue.test(variable))));
        Dnnf conditioned = circuit.condition(literals, BUDGET);
        Dnnf compressed = conditioned.compress(BUDGET);
        samples.verify(conditioned, expected);
        samples.verify(compressed, expected);
        assertThat(compressed).hasSameClassAs(circuit);
        int width = circuit.width(BUDGET);
        int left = samples.variables - literals.length;
        assertThat(compressed.width(BUDGET)).isLessThanOrEqualTo(width);
        assertThat(compressed.vtree().orElseThrow().size()).isLessThanOrEqualTo(Math.max(0, 2 * left - 1));
        assertThat(compressed.size()).isLessThanOrEqualTo(left * (width * width * width + 2));
    }

    @Property(tries = 400, seed = "3")
    void quantifiersKeepDeterminism(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Dnnf circuit = samples.dnnf(samples.vtree());
        int mask = Arrays.stream(samples.someVariables())
                .map(variable -> 1 << variable)
                .sum();
        BitSet variables = BitSet.valueOf(new long[] {mask});
        BitSet table = samples.table(circuit::evaluate);
        BitSet some = new BitSet();
        BitSet all = new BitSet();
        for (int world = 0; world < 1 << samples.variables; world++) {
            int rest = world & ~mask;
            some.set(world, IntStream.rangeClosed(0, mask).anyMatch(values -> table.get(rest | (values & mask))));
            all.set(world, IntStream.rangeClosed(0, mask).allMatch(values -> table.get(rest | (values & mask))));
        }
        Ddnnf exists = circuit.exists(variables, BUDGET);
        samples.verify(exists, some);
        samples.verify(circuit.forAll(variables, BUDGET), all);
        samples.verify(new Dnnf(circuit.nnf, null).exists(variables, BUDGET), some);
        samples.verify(circuit.negate(BUDGET), samples.table(isTrue -> !circuit.evaluate(isTrue)));
        assertThat(exists.width(BUDGET)).isLessThanOrEqualTo(1 << circuit.width(BUDGET));
    }

    @Test
    void anUnstructuredCircuitHasNoWidthButCanBeQuantified() {
        NnfBuilder out = new NnfBuilder(3, BUDGET);
        int[] x = IntStream.range(0, 3).map(v -> Nnf.literal(v, true)).toArray();
        int one = out.and(x[0], out.and(x[1], x[2]));
        int other = out.and(x[1] ^ 1, out.and(x[0], x[2]));
        Ddnnf circuit = new Ddnnf(out.build(out.or(one, other)), null);
        assertThatThrownBy(() -> circuit.width(BUDGET)).hasMessageContaining("No vtree structures");
        assertThat(circuit.exists(BitSet.valueOf(new long[] {1}), BUDGET).count(BUDGET))
                .isEqualTo(4);
    }

    @Test
    void badVariablesAreNamed() {
        Dnnf circuit = CvWidth.compile(Samples.chain(3), Vtree.balanced(Samples.range(3), BUDGET), BUDGET);
        assertThatThrownBy(() -> circuit.condition(new int[] {Cnf.positive(3)}, BUDGET))
                .hasMessage("There is no variable 3 among 3");
        assertThatThrownBy(() -> circuit.condition(new int[] {Cnf.positive(1), Cnf.negative(1)}, BUDGET))
                .hasMessage("Variable 1 is given both values");
    }

    @Property(tries = 600, seed = "58")
    void theConjunctionOnOneVtreeIsNoLargerThanTheProduct(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Vtree vtree = samples.vtree();
        Dnnf a = samples.dnnf(vtree);
        Dnnf b = samples.dnnf(vtree);
        BitSet both = samples.table(isTrue -> a.evaluate(isTrue) && b.evaluate(isTrue));
        Dnnf product = a.and(b, vtree, BUDGET);
        samples.verify(product, both);
        assertThat(product.size()).isLessThanOrEqualTo(3 * (a.size() + 1) * (b.size() + 1));

        Ddnnf countable = a.exists(new BitSet(), BUDGET).and(b.exists(new BitSet(), BUDGET), vtree, BUDGET);
        samples.verify(countable, both);
        assertThat(countable.count(BUDGET)).isEqualTo(both.cardinality());
    }

    @Test
    void aConjunctionNeedsAVtreeOfBoth() {
        Ddnnf circuit = KnowledgeCompiler.compile(Samples.matching(2), BUDGET).circuit();
        assertThatThrownBy(() -> circuit.and(circuit, Vtree.balanced(Samples.range(4), BUDGET), BUDGET))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("does not structure this circuit");
    }
}
