package org.h2prob.compiler.internal.treewidth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.Machine;
import org.h2prob.compiler.internal.tape.Tape;
import org.junit.jupiter.api.Test;

class FoldTest {
    private final Budget budget = Budget.standard();

    @Property(tries = 400, seed = "1")
    void anyFoldOfAnyCircuitKeepsItsFunction(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit.Builder builder = Circuit.builder(budget);
        IntArrayList literals = new IntArrayList();
        for (int gate = 4 + random.nextInt(24); gate > 0; gate--) {
            literals.add(builder.variable(random.nextInt(8)));
            int[] inputs = random.ints(random.nextInt(8) == 0 ? 20 : 2, 0, literals.size())
                    .map(i -> literals.getInt(i) ^ ((i + literals.size() % 2) & 1))
                    .toArray();
            literals.add(random.nextBoolean() ? builder.and(inputs) : builder.or(inputs));
        }
        int[] terms = IntStream.range(0, 4)
                .map(i -> builder.and(
                        literals.getInt(literals.size() - 1 - 2 * i), literals.getInt(random.nextInt(literals.size()))))
                .toArray();
        Circuit circuit = builder.build(builder.or(terms));
        if (Circuit.node(circuit.output()) == 0) {
            return;
        }
        Cone cone = new ConeExtractor(circuit, budget)
                .extract(circuit.output(), budget)
                .withoutDistantTerms(Fold.FEW_INPUTS, budget);
        try (Machine machine = Machine.borrow(budget)) {
            Tape tape = DataflowOrder.sliceFolded(cone, random.nextInt(cone.size), machine, budget);
            Nnf nnf = new BoundTape(tape, cone.binding, "folded")
                    .record(Limit.STANDARD, budget)
                    .nnf();
            assertThat(new NnfChecker(nnf).isDeterministic()).isTrue();
            for (int world = 0; world < 1 << 8; world++) {
                int bits = world;
                assertThat(nnf.evaluate(v -> (bits >> v & 1) != 0)[nnf.root()])
                        .isEqualTo(circuit.evaluate(v -> (bits >> v & 1) != 0));
            }
        }
    }

    /** The parity of each prefix is read again on the way back. */
    @Test
    void circuitThatGoesUpAndBackDownIsFoldedAtItsTurn() {
        int length = 500;
        Circuit.Builder builder = Circuit.builder(budget);
        int[] parities = new int[length + 1];
        for (int i = 0; i < length; i++) {
            parities[i + 1] = xor(parities[i], builder.variable(i), builder);
        }
        int total = Circuit.FALSE;
        for (int i = length; i > 0; i--) {
            total = xor(total, parities[i], builder);
        }
        double[] halves = new double[length];
        Arrays.fill(halves, 0.5);
        Chance chance = TreewidthCompiler.probability(
                builder.build(total), new Weights(halves, halves), false, Limit.STANDARD, budget);
        assertThat(chance.layout().order()).isEqualTo("folded dataflow");
        assertThat(chance.layout().width()).isLessThan(8);
        assertThat(chance.fails()).isCloseTo(0.5, within(1e-12));
    }

    private static int xor(int a, int b, Circuit.Builder builder) {
        return builder.or(builder.and(a, Circuit.not(b)), builder.and(Circuit.not(a), b));
    }
}
