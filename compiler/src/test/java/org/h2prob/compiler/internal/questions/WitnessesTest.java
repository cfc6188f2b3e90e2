package org.h2prob.compiler.internal.questions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Recording;

class WitnessesTest {
    private final Budget budget = Budget.standard();

    @AfterTry
    void releaseMemory() {
        budget.close();
    }

    @Property(tries = 500, seed = "1")
    void bothWaysListTheMinimalModelsInOrder(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(9);
        double[] p = random.doubles(n)
                .map(x -> Math.max(0, Math.min(1, 1.4 * x - 0.1)))
                .toArray();
        Circuit.Builder builder = Circuit.builder(budget);
        IntArrayList nodes = IntArrayList.toList(IntStream.range(0, n).map(builder::variable));
        for (int gate = 0; gate < 2 * n; gate++) {
            int[] inputs = random.ints(2 + random.nextInt(2), 0, nodes.size())
                    .map(nodes::getInt)
                    .toArray();
            nodes.add(random.nextBoolean() ? builder.and(inputs) : builder.or(inputs));
        }
        Circuit circuit = builder.build(builder.orRange(nodes.toIntArray(), nodes.size() - 3, nodes.size()));
        IntPredicate holds = mask -> circuit.evaluate(variable -> (mask >> variable & 1) != 0);
        int[] minimal = IntStream.range(0, 1 << n)
                .filter(holds)
                .filter(mask -> IntStream.range(0, n).noneMatch(i -> (mask >> i & 1) != 0 && holds.test(mask ^ 1 << i)))
                .toArray();
        for (Witnesses way :
                List.of(witnesses(circuit, p), witnesses(circuit, p).withoutSearch())) {
            List<int[]> sets = way.stream().toList();
            assertThat(sets.stream().mapToInt(RandomDdnnf::mask).sorted().toArray())
                    .isEqualTo(minimal);
            for (int i = 1; i < sets.size(); i++) {
                assertThat(product(sets.get(i), p)).isLessThanOrEqualTo(product(sets.get(i - 1), p) * (1 + 1e-12));
            }
        }
    }

    @Example
    void theSearchDoesNotVisitAllPairsThatTie() {
        int n = 50_000;
        Circuit.Builder builder = Circuit.builder(budget);
        int earlier = Circuit.FALSE;
        int pair = Circuit.FALSE;
        for (int i = 0; i < n; i++) {
            int variable = builder.variable((int) (i * 7919L % n));
            pair = builder.or(pair, builder.and(earlier, variable));
            earlier = builder.or(earlier, variable);
        }
        Cursor search = searchAlone(builder.build(pair));
        assertThat(search.stream().limit(100)).hasSize(100).allMatch(set -> set.length == 2);
    }

    @Example
    void overlappingDerivationsAreHandedOver() {
        // Each step needs one of two variables, and reads all earlier steps twice.
        int steps = 300;
        Circuit.Builder builder = Circuit.builder(budget);
        int done = Circuit.TRUE;
        for (int step = 0; step < steps; step++) {
            int either = builder.or(builder.variable(2 * step), builder.variable(2 * step + 1));
            done = builder.and(
                    done, builder.or(builder.and(done, either), builder.and(done, either, builder.variable(0))));
        }
        assertThat(witnesses(builder.build(done), halves(2 * steps)).stream().limit(20))
                .hasSize(20)
                .allMatch(set -> set.length == steps);
    }

    @Example
    void aGateThatBothSidesOfAJoinReadIsPaidForOnce() {
        int n = 50_000;
        Circuit.Builder builder = Circuit.builder(budget);
        int any = builder.or(IntStream.range(2, n).map(builder::variable).toArray());
        int both = builder.and(builder.and(builder.variable(0), any), builder.and(builder.variable(1), any));
        assertThat(searchAlone(builder.build(both)).stream().limit(100))
                .hasSize(100)
                .allMatch(set -> set.length == 3);
    }

    private Witnesses searchAlone(Circuit circuit) {
        Function<Budget, Compiled> never = scope -> {
            throw new AssertionError("The search gave up");
        };
        return new Witnesses(circuit, halves(circuit.variableCount()), set -> true, never, budget);
    }

    private Witnesses witnesses(Circuit circuit, double[] p) {
        return new Witnesses(
                circuit, p, set -> true, scope -> Recording.byTreewidth(circuit, Limits.STANDARD, scope), budget);
    }

    private static double[] halves(int n) {
        return IntStream.range(0, n).mapToDouble(i -> 0.5).toArray();
    }

    private static double product(int[] set, double[] p) {
        return Arrays.stream(set).mapToDouble(variable -> p[variable]).reduce(1, (a, b) -> a * b);
    }

    @Example
    void aNegatedVariableIsRefusedLikeAnyOtherNegation() {
        Budget budget = Budget.standard();
        Circuit.Builder builder = Circuit.builder(budget);
        int negated = Circuit.not(builder.variable(0));
        for (int output : new int[] {negated, builder.and(negated, builder.variable(1))}) {
            assertThatThrownBy(() -> BinaryConjunctions.of(builder.build(output), budget))
                    .hasMessageContaining("negation");
        }
    }
}
