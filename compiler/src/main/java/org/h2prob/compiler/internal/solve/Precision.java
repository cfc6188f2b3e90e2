package org.h2prob.compiler.internal.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Requirement;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.h2prob.compiler.internal.tables.WeightTables;
import org.jspecify.annotations.Nullable;

/**
 * The question of an output's probability, and how well it must be known.
 *
 * @param gap the distance between two bounds that is close enough, or 0 if only an exact result is
 * @param needsComplement whether one minus the probability must be exact too
 * @param belowDoubles whether a probability that no double can hold must still be right
 */
public record Precision(double gap, boolean needsComplement, boolean belowDoubles) implements Question<Bounds> {
    /** The nearest double. */
    public static final Precision VALUE = new Precision(0, false, false);

    /** Enough to divide by, and to tell a possible answer from an impossible one. */
    public static final Precision RATIO = new Precision(0, false, true);

    public static final Precision LOGARITHM = new Precision(0, true, true);

    /** Below this, a result is 0 as far as doubles go, whatever was lost on the way. */
    private static final double NEGLIGIBLE = 1e-312;

    @Override
    public boolean isMet(Bounds bounds) {
        return bounds.gap().isZero()
                || (gap > 0 && bounds.gap().doubleValue() <= gap)
                || bounds.gap().compareTo(needed(bounds).times(Extended.of(Tuning.EXACT_GAP))) <= 0;
    }

    /** Returns a gap that will do, whatever the probability turns out to be within some bounds. */
    public double gapAllowed(Bounds bounds) {
        return Math.max(gap, Tuning.EXACT_GAP * needed(bounds).doubleValue());
    }

    private Extended needed(Bounds bounds) {
        return needsComplement && bounds.fails().compareTo(bounds.holds()) < 0 ? bounds.fails() : bounds.holds();
    }

    /** Returns the requirement that each of many answers is known this well. Merging changes the later array. */
    public Requirement<BoundsArray> forAll() {
        return new Requirement<>() {
            @Override
            public boolean isMet(BoundsArray all) {
                return IntStream.range(0, all.size()).allMatch(answer -> Precision.this.isMet(all.get(answer)));
            }

            @Override
            public BoundsArray merge(BoundsArray earlier, BoundsArray later) {
                IntStream.range(0, later.size())
                        .forEach(answer -> later.set(answer, earlier.get(answer).and(later.get(answer))));
                return later;
            }
        };
    }

    @Override
    public Bounds merge(Bounds earlier, Bounds later) {
        return earlier.and(later);
    }

    @Override
    public String describe(Bounds bounds) {
        return "The probability is between " + rounded(bounds.low(), RoundingMode.FLOOR) + " and "
                + rounded(bounds.high(), RoundingMode.CEILING);
    }

    private static String rounded(double bound, RoundingMode outwards) {
        return BigDecimal.valueOf(bound)
                .round(new MathContext(9, outwards))
                .stripTrailingZeros()
                .toString();
    }

    /** Returns whether underflow on the way could matter to a probability that was computed in doubles. */
    public boolean isDoubtful(double probability) {
        return probability < LeafWeights.TINY && (belowDoubles || probability > NEGLIGIBLE);
    }

    @Override
    public double passes() {
        return 1;
    }

    @Override
    public @Nullable Bounds fromTables(
            BagProgram program, Weights weights, @Nullable RowWeights rows, Allowance allowance) {
        LeafWeights leaves = new LeafWeights(program.binding().leaves(), weights, allowance.budget());
        Bounds bounds = WeightTables.run(program, leaves, allowance);
        return isDoubtful(bounds.low()) && leaves.canUnderflow(program) ? null : bounds;
    }

    @Override
    public Bounds fromDdnnf(Compiled compiled, Weights weights, @Nullable RowWeights rows, Budget budget) {
        assert compiled.negation() != Compiled.NO_NEGATION : "solvers compile both sides";
        Extended[] sides = WeightedCount.of(
                compiled.nnf(), weights, new int[] {compiled.nnf().root(), compiled.negation()}, budget);
        return new Bounds(sides[0], sides[1], Extended.ZERO);
    }

    @Override
    public Precision precision() {
        return this;
    }

    @Override
    public Bounds fromBounds(Bounds bounds) {
        return bounds;
    }
}
