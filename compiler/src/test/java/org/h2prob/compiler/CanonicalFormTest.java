package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.h2prob.compiler.Samples.BUDGET;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.compiler.internal.theory.sdd.CanonicalSdd;
import org.h2prob.compiler.internal.theory.sdd.Canonicalisation;
import org.h2prob.compiler.internal.theory.structured.Vtrees;
import org.junit.jupiter.api.Test;

class CanonicalFormTest {
    @Property(tries = 300, seed = "1")
    void factorsAreThoseOfTheTruthTable(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Vtree own = samples.vtree();
        Dnnf circuit = samples.dnnf(own);
        BitSet table = samples.table(circuit::evaluate);
        for (Vtree vtree : List.of(own, samples.vtree())) {
            CanonicalForm form = CanonicalForm.of(circuit, vtree, BUDGET);
            for (int node = 0; node < vtree.size(); node++) {
                assertThat(form.factorCount(node))
                        .isEqualTo(samples.cofactors(table, Samples.below(form.vtree(), node)));
            }
            Ddnnf canonical = form.toDdnnf(BUDGET);
            samples.verify(canonical, table);
            assertThat(form.implicantWidth()).isLessThanOrEqualTo(form.factorWidth() * form.factorWidth());
            assertThat(canonical.size()).isLessThanOrEqualTo(form.implicantWidth() * (samples.variables - 1));
            assertThat(CanonicalForm.of(circuit.toCircuit(BUDGET), vtree, BUDGET))
                    .isEqualTo(form)
                    .hasSameHashCodeAs(form);
        }
    }

    @Property(tries = 300, seed = "2")
    void factorsAndApplyGiveTheSameSdd(@ForAll long seed) throws IOException {
        Samples samples = new Samples(seed);
        Circuit circuit = samples.circuit();
        Vtree vtree = samples.vtree();
        Sdd applied = Sdd.of(circuit, vtree, BUDGET);
        CanonicalForm form =
                CanonicalForm.of(Sdd.of(circuit, samples.vtree(), BUDGET).toDdnnf(BUDGET), vtree, BUDGET);
        samples.verify(applied.toDdnnf(BUDGET), samples.table(circuit::evaluate));
        assertThat(form.toSdd(BUDGET)).isEqualTo(applied).hasSameHashCodeAs(applied);
        assertThat(text(Sdd.of(form.toDdnnf(BUDGET), vtree, BUDGET))).isEqualTo(text(applied));
        assertThat((double) applied.width()).isLessThan(Math.pow(2, 2 * form.factorWidth() + 1));
    }

    @Property(tries = 200, seed = "3")
    void anSddIsPartitionedCompressedAndTrimmed(@ForAll long seed) {
        Samples samples = new Samples(seed);
        CanonicalSdd sdd = Canonicalisation.sdd(samples.circuit(), samples.vtree(), BUDGET);
        List<BitSet> tables = new ArrayList<>(List.of(new BitSet(), samples.table(isTrue -> true)));
        for (int literal = 2; literal < sdd.firstDecision(); literal++) {
            int node = literal;
            tables.add(samples.table(isTrue -> isTrue.test(Nnf.variable(node)) == Nnf.isPositive(node)));
        }
        for (int node = sdd.firstDecision(); node < sdd.size(); node++) {
            BitSet primes = new BitSet();
            BitSet table = new BitSet();
            Set<Integer> subs = new HashSet<>();
            for (int element = sdd.start(node); element < sdd.end(node); element++) {
                BitSet prime = (BitSet) tables.get(sdd.prime(element)).clone();
                assertThat(prime.isEmpty() || prime.intersects(primes)).isFalse();
                assertThat(subs.add(sdd.sub(element))).isTrue();
                primes.or(prime);
                prime.and(tables.get(sdd.sub(element)));
                table.or(prime);
            }
            assertThat(primes).isEqualTo(tables.get(Nnf.TRUE));
            assertThat(tables).doesNotContain(table);
            tables.add(table);
        }
    }

    @Property(tries = 300, seed = "4")
    void equivalenceIsThatOfTruthTables(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Dnnf a = samples.dnnf(samples.vtree());
        Circuit.Builder cube = Circuit.builder(BUDGET);
        BitSet table = samples.table(a::evaluate);
        boolean same = samples.random.nextBoolean();
        if (!same) {
            table.flip(samples.random.nextInt(1 << samples.variables));
        }
        Circuit minterms = cube.build(cube.or(table.stream()
                .map(world -> cube.and(IntStream.range(0, samples.variables)
                        .map(variable -> cube.variable(variable) ^ (~world >> variable & 1))
                        .toArray()))
                .toArray()));
        Dnnf b = Sdd.of(minterms, samples.vtree(), BUDGET).toDdnnf(BUDGET);
        assertThat(CanonicalForm.equivalent(a, b, BUDGET)).isEqualTo(same);
        assertThat(CanonicalForm.equivalent(new Dnnf(b.nnf, null), a, BUDGET)).isEqualTo(same);
        assertThat(CanonicalForm.equivalent(a.toCircuit(BUDGET), minterms, BUDGET))
                .isEqualTo(same);
        Vtree vtree = samples.vtree();
        assertThat(CanonicalForm.of(a, vtree, BUDGET).equals(CanonicalForm.of(b, vtree, BUDGET)))
                .isEqualTo(same);
    }

    @Property(tries = 200, seed = "5")
    void theTreewidthCompilersOutputHasTheSameForm(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Circuit circuit = samples.circuit();
        Compiled compiled = Recording.byTreewidth(circuit, Limits.STANDARD, BUDGET);
        Ddnnf ddnnf = new Ddnnf(compiled.nnf(), compiled.vtree());
        Vtree vtree = Vtrees.covering(compiled.vtree(), samples.variables, BUDGET);
        assertThat(Sdd.of(ddnnf, vtree, BUDGET)).isEqualTo(Sdd.of(circuit, vtree, BUDGET));
        samples.verify(ddnnf.compress(BUDGET), samples.table(circuit::evaluate));
    }

    /** Examples 1 to 3 of Bova and Szeider. */
    @Test
    void implicationHasTwoFactorsAtEachNode() {
        Circuit implication = Cnf.builder(BUDGET)
                .add(Cnf.negative(0), Cnf.positive(1))
                .build()
                .toCircuit(BUDGET);
        CanonicalForm form = CanonicalForm.of(implication, Vtree.balanced(Samples.range(2), BUDGET), BUDGET);
        assertThat(IntStream.range(0, 3).map(form::factorCount)).containsExactly(2, 2, 2);
        assertThat(form.implicantWidth()).isEqualTo(3);
        assertThat(form.toSdd(BUDGET).width()).isEqualTo(2);
    }

    /** Their equation (8), up to the signs of the variables. */
    @Test
    void disjointnessHasExponentiallyManyFactorsOnlyWhereItsPairsAreParted() {
        Circuit circuit = Samples.matching(8).toCircuit(BUDGET);
        int[] paired = IntStream.range(0, 16).map(i -> i / 2 + i % 2 * 8).toArray();
        assertThat(CanonicalForm.of(circuit, Vtree.balanced(Samples.range(16), BUDGET), BUDGET)
                        .factorWidth())
                .isEqualTo(256);
        assertThat(CanonicalForm.of(circuit, Vtree.balanced(paired, BUDGET), BUDGET)
                        .factorWidth())
                .isEqualTo(2);
    }

    @Test
    void aMultiplexerHasASmallSddThoughItsFactorsAreTooMany() {
        DecisionDiagram.Builder diagram = DecisionDiagram.builder(6 + 64, BUDGET);
        int[] nodes = IntStream.range(0, 64).map(i -> diagram.test(6 + i, 0, 1)).toArray();
        for (int bit = 5; bit >= 0; bit--) {
            for (int i = 0; i < 1 << bit; i++) {
                nodes[i] = diagram.test(bit, nodes[2 * i], nodes[2 * i + 1]);
            }
        }
        Ddnnf circuit = diagram.build(nodes[0]).toDdnnf(BUDGET);
        Vtree vtree = Vtree.rightLinear(Samples.range(70), BUDGET);
        assertThat(Sdd.of(circuit, vtree, BUDGET).size()).isEqualTo(2 * 63);
        try (Budget small = Budget.of(1 << 20, 1, () -> {})) {
            assertThatThrownBy(() -> CanonicalForm.of(circuit, vtree, small))
                    .isInstanceOf(LimitExceededException.class);
        }
    }

    @Test
    void nothingRecursesOnADeepVtree() {
        int n = 50_000;
        Cnf chain = Samples.chain(n);
        Vtree vtree = Vtree.rightLinear(Samples.range(n), BUDGET);
        Dnnf circuit = CvWidth.compile(chain, vtree, BUDGET);
        CanonicalForm form = CanonicalForm.of(circuit, vtree, BUDGET);
        assertThat(form.factorWidth()).isEqualTo(3);
        assertThat(form.toSdd(BUDGET)).isEqualTo(Sdd.of(chain.toCircuit(BUDGET), vtree, BUDGET));
        assertThat(DecisionDiagram.of(form.toDdnnf(BUDGET), BUDGET)
                        .toDdnnf(BUDGET)
                        .width(BUDGET))
                .isLessThan(8);
    }

    @Test
    void constantsNeedNoVariables() {
        Vtree empty = Vtree.builder(BUDGET).build();
        for (int constant : new int[] {Circuit.FALSE, Circuit.TRUE}) {
            CanonicalForm form = CanonicalForm.of(Circuit.builder(BUDGET).build(constant), empty, BUDGET);
            Ddnnf circuit = form.toSdd(BUDGET).toDdnnf(BUDGET).complete(BUDGET);
            assertThat(circuit.count(BUDGET)).isEqualTo(constant);
            assertThat(circuit.negate(BUDGET).count(BUDGET)).isEqualTo(1 - constant);
            assertThat(DecisionDiagram.of(circuit, BUDGET).root()).isEqualTo(constant);
            assertThat(DecisionDiagram.reduced(circuit, new int[0], BUDGET).root())
                    .isEqualTo(constant);
        }
    }

    @Test
    void aMissingVariableIsNamed() {
        Vtree vtree = Vtree.balanced(new int[] {0, 2}, BUDGET);
        assertThatThrownBy(() -> Sdd.of(Samples.chain(3).toCircuit(BUDGET), vtree, BUDGET))
                .hasMessage("Variable 1 is read, but is not in the vtree or order");
    }

    private static String text(Sdd sdd) throws IOException {
        StringBuilder text = new StringBuilder();
        sdd.write(text, BUDGET);
        return text.toString();
    }
}
