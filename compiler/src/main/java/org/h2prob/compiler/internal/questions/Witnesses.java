package org.h2prob.compiler.internal.questions;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * Lists the minimal models of a monotone circuit, by the product of their variables' probabilities, highest first.
 *
 * <p>There are two ways, with opposite strengths. {@link DerivationSearch} starts at once and does not mind width, but
 * is exponential where derivations overlap much, as paths in a network do. {@link MinimalModels} has a polynomial delay,
 * but needs a narrow circuit. The search goes first, and hands over if it takes much more work than its results explain.
 */
public final class Witnesses implements Cursor {
    /** What compiling the minimal models may take: a few seconds, and more for each conjunction of the d-SDNNF. */
    private static final long COMPILE_STEPS = 200_000_000;

    private static final long COMPILE_STEPS_PER_ELEMENT = 100;
    private static final long BYTES_PER_SET = 96;

    private final Circuit circuit;
    private final double[] probabilities;
    private final Predicate<int[]> isAllowed;
    private final Budget budget;
    private final Set<IntList> listed = new HashSet<>();
    private @Nullable Function<Budget, Compiled> compiler;
    private @Nullable Nnf minimal;
    private long allowedWork;

    /** The work that the sets listed so far account for, with a little for the first. */
    private long explainedWork = 10 * Tuning.WITNESS_STEPS_PER_MEMBER;

    /** Whether the models of probability above 0 have run out. The others all tie, and follow in any order. */
    private boolean impossible;

    private Cursor source;

    /**
     * Prepares the list.
     *
     * @param circuit has no negation below its output
     * @param probabilities has an entry for each variable that the circuit reads
     * @param isAllowed says which sets may be listed, and holds for their subsets
     * @param compiler compiles the circuit with the sets that are not allowed ruled out. It may use more variables than
     *     have probabilities, and may throw {@link LimitExceededException}
     */
    public Witnesses(
            Circuit circuit,
            double[] probabilities,
            Predicate<int[]> isAllowed,
            Function<Budget, Compiled> compiler,
            Budget budget) {
        this.circuit = BinaryConjunctions.of(circuit, budget);
        this.probabilities = probabilities;
        this.isAllowed = isAllowed;
        this.compiler = compiler;
        this.budget = budget;
        this.allowedWork = Tuning.WITNESS_STEPS + Tuning.WITNESS_STEPS_PER_NODE * circuit.size();
        this.source = start();
    }

    /** Makes the search hand over at once, for tests of the second way. */
    Witnesses withoutSearch() {
        allowedWork = -1;
        return this;
    }

    @Override
    public int @Nullable [] next() {
        while (true) {
            if (source instanceof DerivationSearch search && compiler != null && !advances(search)) {
                search.abandon();
                minimal = tryMinimalModels(compiler);
                compiler = null;
                source = start();
            }
            int[] set = source.next();
            if (set == null) {
                if (impossible || Arrays.stream(probabilities).allMatch(p -> p > 0)) {
                    return null;
                }
                impossible = true;
                source = start();
            } else if (listed.add(new IntArrayList(set))) {
                budget.reserve(BYTES_PER_SET + (long) Integer.BYTES * set.length);
                allowedWork += Tuning.WITNESS_STEPS_PER_MEMBER * set.length;
                explainedWork += Tuning.WITNESS_STEPS_PER_MEMBER * set.length;
                return set;
            }
        }
    }

    private boolean advances(DerivationSearch search) {
        try {
            return search.advance(allowedWork);
        } catch (LimitExceededException noRoom) {
            if (search.work() <= explainedWork) {
                // The search was going well. The other way would fill the memory too, at a whole descent for each set.
                throw noRoom;
            }
            return false;
        }
    }

    /** Returns null if the circuit is too wide, in which case the search may still get there. */
    private @Nullable Nnf tryMinimalModels(Function<Budget, Compiled> compile) {
        Nnf models;
        try (Budget scope = budget.scope()) {
            Compiled compiled = compile.apply(scope);
            long steps =
                    COMPILE_STEPS + COMPILE_STEPS_PER_ELEMENT * compiled.nnf().elementCount();
            models = MinimalModels.of(
                    compiled.nnf(), Objects.requireNonNull(compiled.vtree()), probabilities.length, steps, scope);
        } catch (LimitExceededException tooWide) {
            return null;
        }
        budget.reserve(6L * Integer.BYTES * models.elementCount());
        return models;
    }

    /** Starts from the first model. Those that have been listed are passed over. */
    private Cursor start() {
        if (minimal != null) {
            double[] ones = budget.doubles(minimal.variableCount());
            Arrays.fill(ones, 1);
            double[] present = impossible ? ones : Arrays.copyOf(probabilities, ones.length);
            return new BestModels(minimal, new Weights(present, ones), budget);
        }
        if (Circuit.node(circuit.output()) == Circuit.node(Circuit.FALSE)) {
            return () -> circuit.output() == Circuit.TRUE && listed.isEmpty() ? new int[0] : null;
        }
        return new DerivationSearch(circuit, costs(), isAllowed, budget);
    }

    /** Returns −ln p in fixed point, plus one: sums are then exact, and a subset is cheaper even if p is 1. */
    private long[] costs() {
        long[] costs = budget.longs(probabilities.length);
        double total = Arrays.stream(probabilities)
                .filter(p -> p > 0)
                .map(p -> -Math.log(p))
                .sum();
        double unit = 0x1p61 / (1 + total);
        for (int variable = 0; variable < costs.length; variable++) {
            double p = probabilities[variable];
            costs[variable] = impossible ? 1 : p == 0 ? DerivationSearch.NEVER : 1 + Math.round(-Math.log(p) * unit);
        }
        return costs;
    }
}
