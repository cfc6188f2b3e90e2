package org.h2prob.compiler.internal.solve;

import java.util.BitSet;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.questions.Derivatives;
import org.h2prob.compiler.internal.questions.Relevance;
import org.h2prob.compiler.internal.questions.Smoothing;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.h2prob.compiler.internal.tables.TableDerivatives;
import org.jspecify.annotations.Nullable;

/** Asks for the {@link Importance} of the rows of a circuit in {@link OneHot} form. All of it comes from derivatives. */
public final class ImportanceQuestion implements Question<Importance> {
    public static final ImportanceQuestion QUESTION = new ImportanceQuestion();

    /** A difference below this share of its terms could be rounding. */
    private static final double ROUNDING = 1e-7;

    private static final int[] PRIMES = {67_108_859, 67_108_837};

    private ImportanceQuestion() {}

    @Override
    public double passes() {
        return Tuning.PASSES_FOR_DERIVATIVES;
    }

    @Override
    public @Nullable Importance fromTables(
            BagProgram program, Weights weights, @Nullable RowWeights given, Allowance allowance) {
        RowWeights rows = Objects.requireNonNull(given);
        TableDerivatives.Side side =
                rows.isUnconstrained() ? TableDerivatives.Side.RARER : TableDerivatives.Side.FUNCTION;
        TableDerivatives derivatives = TableDerivatives.of(program, weights, side, allowance);
        if (derivatives.holds() < LeafWeights.TINY && derivatives.canUnderflow()) {
            return null;
        }
        Budget budget = allowance.budget();
        Allowance paid = allowance.part(Double.POSITIVE_INFINITY, budget);
        Importance importance = new Importance(
                facts(program, rows, derivatives, paid), budget.doubles(rows.count()), budget.doubles(rows.count()));
        IntToDoubleFunction conditional = conditional(program, importance.facts(), weights, derivatives, paid);
        importance.facts().stream().forEach(row -> {
            int literal = Nnf.literal(row, true);
            double with = weights.of(literal) * conditional.applyAsDouble(literal);
            double without = weights.of(literal ^ 1) * conditional.applyAsDouble(literal ^ 1);
            double difference = derivatives.byLiteral(literal) - derivatives.byLiteral(rows.emptyBlock(row));
            importance.posteriors()[row] = derivatives.holds() == 0 ? Double.NaN : with / (with + without);
            importance.influences()[row] = derivatives.isOfNegation() ? 0.0 - difference : difference;
        });
        return importance;
    }

    /** Returns the function's own derivatives: one minus those of its negation, unless that would lose their digits. */
    private static IntToDoubleFunction conditional(
            BagProgram program, BitSet facts, Weights weights, TableDerivatives known, Allowance allowance) {
        if (!known.isOfNegation()) {
            return known::byLiteral;
        }
        boolean cancels = facts.stream()
                .anyMatch(row ->
                        Math.max(known.byLiteral(Nnf.literal(row, true)), known.byLiteral(Nnf.literal(row, false)))
                                > Tuning.NEARLY_SURE);
        return cancels
                ? TableDerivatives.of(program, weights, TableDerivatives.Side.FUNCTION, allowance)::byLiteral
                : literal -> 1 - known.byLiteral(literal);
    }

    /**
     * A row matters if its influence is clearly not 0. Otherwise its two derivatives are compared as polynomials, at a
     * random point modulo each of two primes, as {@link Relevance} does on a circuit.
     */
    private static BitSet facts(
            BagProgram program, RowWeights rows, TableDerivatives derivatives, Allowance allowance) {
        BitSet facts = new BitSet();
        for (int row = 0; row < rows.count(); row++) {
            double with = derivatives.byLiteral(Nnf.literal(row, true));
            double without = derivatives.byLiteral(rows.emptyBlock(row));
            facts.set(row, Math.abs(with - without) > ROUNDING * (with + without) + LeafWeights.TINY);
        }
        for (int i = 0; i < PRIMES.length && facts.cardinality() < rows.count(); i++) {
            try (Budget scope = allowance.budget().scope()) {
                TableDerivatives residues = TableDerivatives.modulo(
                        PRIMES[i],
                        program,
                        randomPoint(rows, PRIMES[i], scope),
                        allowance.part(Double.POSITIVE_INFINITY, scope));
                for (int row = facts.nextClearBit(0); row < rows.count(); row = facts.nextClearBit(row + 1)) {
                    facts.set(
                            row,
                            residues.byLiteral(Nnf.literal(row, true)) != residues.byLiteral(rows.emptyBlock(row)));
                }
            }
        }
        return facts;
    }

    /** No weight is 0. Those of a row alone sum to 1, and a member of a block weighs 1 if it is false. */
    private static Weights randomPoint(RowWeights rows, int prime, Budget budget) {
        int count = rows.weights().present().length;
        Weights point = new Weights(budget.doubles(count), budget.doubles(count));
        SplittableRandom random = new SplittableRandom(prime);
        for (int variable = 0; variable < count; variable++) {
            point.present()[variable] = random.nextInt(2, prime);
            boolean isAlone = variable < rows.count() && rows.nones()[variable] == RowWeights.ALONE;
            point.absent()[variable] = isAlone ? prime + 1 - point.present()[variable] : 1;
        }
        return point;
    }

    @Override
    public Importance fromDdnnf(Compiled compiled, Weights weights, @Nullable RowWeights given, Budget budget) {
        RowWeights rows = Objects.requireNonNull(given);
        Compiled smooth = Smoothing.of(compiled, budget);
        return of(smooth, facts(smooth, rows, budget), rows, budget);
    }

    /** Returns the rows that matter to a smooth circuit. */
    public static BitSet facts(Compiled smooth, RowWeights rows, Budget budget) {
        BitSet facts = new BitSet();
        try (Budget scope = budget.scope()) {
            Relevance relevance = new Relevance(smooth.nnf(), scope);
            for (int row = 0; row < rows.count(); row++) {
                facts.set(row, relevance.differ(Nnf.literal(row, true), rows.emptyBlock(row)));
            }
        }
        return facts;
    }

    /** Returns the importance of rows that are known to be the facts of a smooth circuit. */
    public static Importance of(Compiled smooth, BitSet facts, RowWeights rows, Budget budget) {
        Importance importance = new Importance(facts, budget.doubles(rows.count()), budget.doubles(rows.count()));
        double probability;
        try (Budget scope = budget.scope()) {
            Derivatives holds = new Derivatives(smooth.nnf(), rows.weights(), scope);
            boolean possible = !holds.total().isZero();
            probability = holds.total().doubleValue();
            facts.stream().forEach(row -> {
                importance.posteriors()[row] = possible ? holds.marginal(row) : Double.NaN;
                importance.influences()[row] = influence(holds, rows, row);
            });
        }
        if (probability > Tuning.NEARLY_SURE && rows.isUnconstrained() && smooth.negation() != Compiled.NO_NEGATION) {
            try (Budget scope = budget.scope()) {
                Derivatives fails = new Derivatives(smooth.negated(), rows.weights(), scope);
                facts.stream().forEach(row -> importance.influences()[row] = 0.0 - influence(fails, rows, row));
            }
        }
        return importance;
    }

    private static double influence(Derivatives derivatives, RowWeights rows, int row) {
        return derivatives.byLiteral(Nnf.literal(row, true)) - derivatives.byLiteral(rows.emptyBlock(row));
    }
}
