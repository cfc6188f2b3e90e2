package org.h2prob.lineage.internal.route.lifted.arithmetic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Precision;
import org.jspecify.annotations.Nullable;

/**
 * Gets exact results from an {@link ArithmeticCircuit}: in doubles, and if their error may be too large, with 128 bits,
 * 256, and so on. Whether a result is exactly 0 is decided modulo a prime.
 */
public final class ExactEvaluation {
    private static final int DOUBLE_BITS = 53;
    private static final int FIRST_LONG_BITS = 128;

    private final ArithmeticCircuit circuit;
    private final int output;
    private final double[] probabilities;
    private final Allowance allowance;
    private int bits = DOUBLE_BITS;

    /** Takes the probability of each fact. */
    public ExactEvaluation(ArithmeticCircuit circuit, int output, double[] probabilities, Allowance allowance) {
        this.circuit = circuit;
        this.output = output;
        this.probabilities = probabilities;
        this.allowance = allowance;
    }

    /** Returns the bits that the latest result took. */
    public int bits() {
        return bits;
    }

    public Bounds probability(Precision precision) {
        return withEnoughBits(false, run -> {
            Enclosure holds = run.exact(ArithmeticCircuit.holds(output), precision.belowDoubles());
            if (holds == null || !precision.needsComplement()) {
                return holds == null ? null : Bounds.ofValue(holds.probability());
            }
            Enclosure fails = run.exact(ArithmeticCircuit.fails(output), false);
            return fails == null ? null : new Bounds(holds.probability(), fails.probability(), Extended.ZERO);
        });
    }

    /** Returns the importance of some facts, which are given in ascending order, by their positions there. */
    public Importance importance(int[] facts) {
        Budget budget = allowance.budget();
        Importance importance =
                new Importance(new BitSet(), budget.doubles(facts.length), budget.doubles(facts.length));
        int[] leaves = budget.ints(facts.length);
        try (Budget scope = budget.scope()) {
            // A fact matters unless its derivative is the polynomial 0, and any other is rarely 0 at a random point.
            ResidueRegisters atRandom = new ResidueRegisters(registerCount(true), scope);
            SplittableRandom random = new SplittableRandom(0);
            fill(atRandom, true, fact -> random.nextDouble(), Tuning.LIFTED_WORK_PER_PRODUCT);
            circuit.leaves()
                    .filter(leaf -> !atRandom.isZero(circuit.derivative(leaf)))
                    .forEach(leaf -> {
                        int position = Arrays.binarySearch(facts, circuit.factOf(leaf));
                        assert position >= 0 : "a fact that matters is in every lineage";
                        importance.facts().set(position);
                        leaves[position] = leaf;
                    });
        }
        return withEnoughBits(true, run -> read(run, leaves, importance));
    }

    private @Nullable Importance read(Run run, int[] leaves, Importance importance) {
        Enclosure total = run.exact(ArithmeticCircuit.holds(output), true);
        if (total == null) {
            return null;
        }
        for (int row : importance.facts().stream().toArray()) {
            allowance.budget().tick(row);
            Enclosure influence = run.exact(circuit.derivative(leaves[row]), false);
            Enclosure given = run.exact(given(leaves[row]), true);
            if (influence == null || given == null) {
                return null;
            }
            Extended joint = given.probability().times(Extended.of(probabilities[circuit.factOf(leaves[row])]));
            importance.influences()[row] = influence.doubleValue();
            importance.posteriors()[row] = total.magnitude().isZero()
                    ? Double.NaN
                    : Math.min(1, joint.dividedBy(total.magnitude()).doubleValue());
        }
        return importance;
    }

    /** Repeats the evaluation until the reader, which returns null if a number is not exact, has a result. */
    private <R> R withEnoughBits(boolean withDerivatives, Function<Run, @Nullable R> reader) {
        try (Budget outer = allowance.budget().scope()) {
            Run run = new Run(withDerivatives, outer);
            for (bits = DOUBLE_BITS; ; bits = Math.max(FIRST_LONG_BITS, 2 * bits)) {
                try (Budget scope = outer.scope()) {
                    run.evaluate(scope);
                    R result = reader.apply(run);
                    if (result != null) {
                        return result;
                    }
                }
            }
        }
    }

    /** Returns the register of the output's probability given that a leaf's fact is present. */
    private int given(int leaf) {
        return circuit.derivative(circuit.size()) + 1 + leaf;
    }

    private long registerCount(boolean withDerivatives) {
        return withDerivatives ? 4L * circuit.size() + 1 : 2L * circuit.size();
    }

    private void fill(Registers registers, boolean withDerivatives, IntToDoubleFunction point, double workPerProduct) {
        allowance.spend(workPerProduct * circuit.products() * (withDerivatives ? 2 : 1));
        circuit.evaluate(point, registers, allowance.budget());
        if (withDerivatives) {
            circuit.differentiate(output, registers, allowance.budget());
            circuit.leaves().forEach(leaf -> {
                allowance.budget().tick(leaf);
                int one = ArithmeticCircuit.holds(ArithmeticCircuit.TRUE);
                registers.addProduct(given(leaf), 1, ArithmeticCircuit.holds(output), one);
                registers.addProduct(given(leaf), 1, ArithmeticCircuit.fails(leaf), circuit.derivative(leaf));
            });
        }
    }

    /** The numbers of the latest evaluation, and their residues once those have been needed. */
    private final class Run {
        private final boolean withDerivatives;
        private final Budget budget;
        private Registers.@Nullable Rounded numbers;
        private @Nullable ResidueRegisters residues;

        Run(boolean withDerivatives, Budget budget) {
            this.withDerivatives = withDerivatives;
            this.budget = budget;
        }

        void evaluate(Budget scope) {
            long count = registerCount(withDerivatives);
            // The earlier numbers have left the budget, so they must not stay in the heap.
            numbers = null;
            numbers = bits == DOUBLE_BITS ? new DoubleRegisters(count, scope) : new LongRegisters(count, bits, scope);
            double work = bits == DOUBLE_BITS ? Tuning.LIFTED_WORK_PER_PRODUCT : Tuning.LIFTED_WORK_PER_BIT * bits;
            fill(numbers, withDerivatives, fact -> probabilities[fact], work);
        }

        /** Returns the number in a register, or null if it takes more bits. */
        @Nullable
        Enclosure exact(int register, boolean belowDoubles) {
            Enclosure number = Objects.requireNonNull(numbers).get(register);
            if (belowDoubles ? number.isExact() : number.isExactAsDouble()) {
                return number;
            }
            return number.mayBeZero() && residues().isZero(register) ? Enclosure.ZERO : null;
        }

        private ResidueRegisters residues() {
            if (residues == null) {
                residues = new ResidueRegisters(registerCount(withDerivatives), budget);
                fill(residues, withDerivatives, fact -> probabilities[fact], Tuning.LIFTED_WORK_PER_PRODUCT);
            }
            return residues;
        }
    }
}
