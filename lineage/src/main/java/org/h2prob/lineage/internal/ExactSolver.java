package org.h2prob.lineage.internal;

import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.cnf.Compiled;
import org.h2prob.compiler.internal.cnf.WideFormulas;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.h2prob.compiler.internal.treewidth.BoundTape;
import org.h2prob.compiler.internal.treewidth.Chance;
import org.h2prob.compiler.internal.treewidth.Layout;
import org.h2prob.compiler.internal.treewidth.ManyOutputs;
import org.h2prob.compiler.internal.treewidth.TreewidthCompiler;
import org.h2prob.lineage.internal.blocks.WeightedCircuit;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the compiler for a lineage. It is Theorem 3.3's unless the lineage is too wide for that; then its clauses may
 * still be β-acyclic or of small PS-width, which can hold at any treewidth.
 */
public final class ExactSolver {
    /** What a pass that gives all answers at once may cost before estimates are preferred: about a second. */
    static final Limit CHEAP_FOR_ALL = new Limit(1e9, false);

    /** What an answer may cost before an estimate is preferred: about a twentieth of a second. */
    private static final double CHEAP_WORK = 5e7;

    /** Sampling reads a circuit thousands of times, so this much more for each node is cheap too. */
    private static final double CHEAP_WORK_PER_NODE = 4096;

    private final Method method;
    private final Explanation explanation;
    private final Budget budget;

    /** Whether a probability that no double can hold must still be right, as for its logarithm. */
    private final boolean belowDoubles;

    ExactSolver(Method method, boolean belowDoubles, Explanation explanation, Budget budget) {
        this.belowDoubles = belowDoubles;
        this.method = method;
        this.explanation = explanation;
        this.budget = budget;
    }

    /**
     * Returns a d-DNNF of a circuit's clauses. It has a vtree unless they are β-acyclic, and may not be smooth.
     *
     * @param tooWide the refusal that led here, or null if the method was forced
     */
    public static Compiled compileClauses(Circuit circuit, Budget budget, @Nullable TooWideException tooWide) {
        return new ExactSolver(Method.CLAUSES, true, Explanation.UNREAD, budget)
                .compileClauses(circuit, tooWide, budget);
    }

    /** Returns the probability of the first output. */
    Probability probability(WeightedCircuit lineage) {
        if (method == Method.CLAUSES) {
            return probabilityOfClauses(lineage, 0, null);
        }
        try {
            return accept(chance(lineage, Limit.STANDARD));
        } catch (TooWideException tooWide) {
            return lastResort(lineage, tooWide);
        }
    }

    /** Returns the probability of the first output by Theorem 3.3 alone. */
    Chance chance(WeightedCircuit lineage, Limit limit) {
        return TreewidthCompiler.probability(lineage.output(0), lineage.weights(), belowDoubles, limit, budget);
    }

    Chance chance(BoundTape tape, Weights weights, Limit limit) {
        return tape.weigh(weights, belowDoubles, limit, budget);
    }

    Probability accept(Chance chance) {
        explanation.addTimed("Compiled", () -> describe(chance.layout()));
        return Probability.of(chance.holds(), Extended.of(chance.fails()));
    }

    /** Returns the probability of a lineage that is too wide, if there is one and its clauses allow, or else refuses. */
    Probability lastResort(@Nullable WeightedCircuit lineage, TooWideException tooWide) {
        explanation.addTimed("Too wide", () -> String.valueOf(tooWide.getMessage()));
        if (lineage == null) {
            throw refusal(tooWide);
        }
        return probabilityOfClauses(lineage, 0, tooWide);
    }

    /** Returns the probability of each output. */
    Extended[] probabilities(WeightedCircuit lineage) {
        if (method == Method.CLAUSES) {
            budget.reserve(40L * lineage.outputs().length);
            return IntStream.range(0, lineage.outputs().length)
                    .mapToObj(output -> weighClauses(lineage, output, null)[0])
                    .toArray(Extended[]::new);
        }
        return ManyOutputs.probabilities(
                lineage.circuit(),
                lineage.outputs(),
                lineage.weights(),
                Limit.STANDARD,
                (output, tooWide) -> weighClauses(lineage, output, tooWide)[0],
                budget);
    }

    /** Returns the probability of each output for which that is cheap, and otherwise what the fallback gives. */
    Extended[] probabilitiesWhereCheap(WeightedCircuit lineage, IntFunction<Extended> fallback) {
        double nodesEach = (double) lineage.circuit().size() / Math.max(1, lineage.outputs().length);
        Limit cheap = new Limit(CHEAP_WORK + CHEAP_WORK_PER_NODE * nodesEach, false);
        return ManyOutputs.probabilities(
                lineage.circuit(),
                lineage.outputs(),
                lineage.weights(),
                cheap,
                (output, tooWide) -> fallback.apply(output),
                budget);
    }

    private Probability probabilityOfClauses(WeightedCircuit lineage, int output, @Nullable TooWideException tooWide) {
        Extended[] both = weighClauses(lineage, output, tooWide);
        return Probability.of(both[0], both[1]);
    }

    /** Returns the probabilities that an output holds and that it fails. */
    private Extended[] weighClauses(WeightedCircuit lineage, int output, @Nullable TooWideException tooWide) {
        try (Budget scope = budget.scope()) {
            Compiled compiled = compileClauses(lineage.output(output), tooWide, scope);
            int[] roots = {compiled.nnf().root(), compiled.negation()};
            Extended[] both = WeightedCount.of(compiled.nnf(), lineage.weights(), roots, scope);
            explanation.addTimed(
                    "Compiled",
                    () -> "as " + Method.CLAUSES + " that are beta-acyclic or of small PS-width, to a d-DNNF of "
                            + Explanation.count(compiled.nnf().elementCount(), "conjunction"));
            return both;
        }
    }

    /** Takes the refusal that led here, or null if the method was forced. */
    private Compiled compileClauses(Circuit circuit, @Nullable TooWideException tooWide, Budget result) {
        Compiled compiled;
        try {
            compiled = WideFormulas.tryCompile(circuit, result);
        } catch (LimitExceededException noRoom) {
            throw tooWide == null ? noRoom : refusal(tooWide);
        }
        if (compiled != null) {
            return compiled;
        }
        throw tooWide != null
                ? refusal(tooWide)
                : new LimitExceededException(
                        "The method '" + method
                                + "' needs a lineage that is a CNF or DNF, and beta-acyclic or of small PS-width. Set @PROB_METHOD to NULL to let the cost decide");
    }

    static LimitExceededException refusal(TooWideException tooWide) {
        return new LimitExceededException("The lineage is too wide for an exact answer. " + tooWide.getMessage()
                + ". PROB_APPROX and PROB_ANSWERS_APPROX give an estimate with a guarantee; or select fewer rows, or"
                + " ask for answers by a key, since each has a lineage of its own");
    }

    private static String describe(Layout layout) {
        if (layout.bags() == 0) {
            return "read-once, so of width 0";
        }
        return String.format(
                Locale.ROOT,
                "by treewidth, in %s order: width %d, %s, at most %.2g table entries",
                layout.order(),
                layout.width(),
                Explanation.count(layout.bags(), "bag"),
                layout.cost());
    }
}
