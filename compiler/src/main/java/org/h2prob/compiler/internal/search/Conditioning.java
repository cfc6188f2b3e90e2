package org.h2prob.compiler.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Parallel;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.jspecify.annotations.Nullable;

/**
 * Finds the probability that no term of a {@link TermTree} fires, by going through the assignments of each path of the
 * tree. It needs no table and no cache, and an assignment costs a few multiplications.
 *
 * <p>Making a variable true multiplies the weight of each variable below by the probability that the terms which the
 * two would complete stay quiet. So a variable without children is summed out at once. What is still to come can only
 * fire where two more variables are true, and a branch in which that weighs less than the threshold is skipped.
 *
 * <pre>{@code
 * Among the terms are a ∧ b ∧ u and a ∧ c ∧ v. No other term reads u or v, and b and c are children of a.
 * a false   neither fires, and b and c keep its weights
 * a true    "b is true" now weighs P(b)·P(¬u), and "c is true" P(c)·P(¬v)
 * If b and c have no children, that branch is worth (P(¬b) + P(b)·P(¬u)) · (P(¬c) + P(c)·P(¬v)).
 * }</pre>
 */
final class Conditioning {
    /** Subtrees at this depth are the tasks that threads share. */
    private static final int TASK_DEPTH = 9;

    /** A level that no depth has. */
    private static final int SPARE = Long.SIZE;

    private static final int REPORT_STEPS = 1 << 15;

    private final TermTree tree;
    private final Run run;

    /** The weights of being true, as they stand below a true variable of each depth. */
    private final double[][] levels = new double[SPARE + 1][];

    /** The depth at which subtrees are not visited but handed to {@link #deferred}. */
    private int taskDepth = -1;

    private ToDoubleFunction<Subtree> deferred = subtree -> 0;
    private double gap;
    private long steps;

    /** What the threads of one round share. */
    private record Run(double threshold, Allowance allowance, long maxSteps, AtomicLong steps) {}

    /** A task for one thread. {@code present} has the weights of the subtree's own variables only. */
    private record Subtree(int root, double[] present, long ancestors, double weight) {}

    private Conditioning(TermTree tree, Run run) {
        this.tree = tree;
        this.run = run;
    }

    /** Returns the bounds of the DNF, or null if the allowance runs out. The number of threads has no effect on them. */
    static @Nullable Bounds run(TermTree tree, double threshold, Allowance allowance) {
        Run run = new Run(
                threshold,
                allowance,
                (long) (allowance.left() / Tuning.CONDITIONING_WORK_PER_VARIABLE),
                new AtomicLong());
        try (Budget scope = allowance.budget().scope()) {
            List<Subtree> tasks = new ArrayList<>();
            new Conditioning(tree, run).top(subtree -> {
                scope.reserve(64 + (long) Double.BYTES * subtree.present.length);
                tasks.add(subtree);
                return 0;
            });
            double[] values = new double[tasks.size()];
            double[] gaps = new double[tasks.size()];
            Conditioning[] workers = new Conditioning[Parallel.workers(scope.threads())];
            scope.reserve((long) Double.BYTES * Long.SIZE * tree.size * workers.length);
            Arrays.setAll(workers, worker -> new Conditioning(tree, run));
            Parallel.run(tasks.size(), scope, (worker, task) -> {
                values[task] = workers[worker].solve(tasks.get(task));
                gaps[task] = workers[worker].gap;
            });
            // The same walk meets the subtrees in the same order.
            PrimitiveIterator.OfDouble results = Arrays.stream(values).iterator();
            Conditioning last = new Conditioning(tree, run);
            double fails = last.top(subtree -> results.nextDouble());
            boolean isDone = !last.isStopped();
            allowance.trySpend(Tuning.CONDITIONING_WORK_PER_VARIABLE * (isDone ? run.steps.get() : run.maxSteps));
            return isDone ? bounds(fails, last.gap + Arrays.stream(gaps).sum(), tree) : null;
        }
    }

    /** The mass that holds is a difference here, so the rounding of the other counts as unknown. */
    private static Bounds bounds(double fails, double gap, TermTree tree) {
        double rounding = Math.scalb((fails + gap) * tree.roundings, -53) + LeafWeights.TINY;
        double unknown = gap + 2 * rounding;
        double low = Math.max(0, fails - rounding);
        return Bounds.of(Math.max(0, 1 - low - unknown), low, unknown);
    }

    private double top(ToDoubleFunction<Subtree> subtrees) {
        taskDepth = TASK_DEPTH;
        deferred = subtrees;
        double value = tree.present[0] * children(0, tree.present, 0, tree.present[0]);
        report();
        return value;
    }

    private double solve(Subtree subtree) {
        gap = 0;
        double[] present = level(0);
        System.arraycopy(subtree.present, 0, present, subtree.root, subtree.present.length);
        double value = visit(subtree.root, present, subtree.ancestors, subtree.weight);
        report();
        return value;
    }

    /**
     * Returns a lower bound on the weight of the assignments of a subtree in which no term fires. The recursion is no
     * deeper than a long has bits.
     *
     * @param weight an upper bound on what the result is multiplied by
     */
    private double visit(int variable, double[] present, long ancestors, double weight) {
        if (tree.depths[variable] == taskDepth) {
            return deferred.applyAsDouble(new Subtree(
                    variable, Arrays.copyOfRange(present, variable, tree.ends[variable]), ancestors, weight));
        }
        steps += tree.steps(variable);
        if (steps > REPORT_STEPS && report()) {
            return 0;
        }
        double yes = present[variable];
        double no = tree.absent[variable];
        return yes * ifTrue(variable, present, ancestors, weight * yes)
                + no * children(variable, present, ancestors, weight * no);
    }

    private double ifTrue(int variable, double[] present, long ancestors, double weight) {
        double[] after = level(tree.depths[variable]);
        double[] quiet = tree.quiet[variable];
        double[] absent = tree.absent;
        double[] risks = tree.risks;
        if (tree.longTerms[variable].length > 0) {
            quiet = withLongTerms(variable, ancestors);
        }
        // The weight of all assignments below: each counted once, once for each true variable, and by its pairs' risks.
        double all = 1;
        double singles = 0;
        double pairs = 0;
        for (int below = tree.ends[variable] - 1; below > variable; below--) {
            double yes = present[below] * quiet[below - variable];
            double either = yes + absent[below];
            after[below] = yes;
            pairs = pairs * either + singles * (yes * risks[below]);
            singles = singles * either + all * yes;
            all *= either;
        }
        double doubt = Math.min(all, pairs);
        if (weight * doubt <= run.threshold) {
            gap += weight * doubt;
            return all - doubt;
        }
        return children(variable, after, ancestors | 1L << tree.depths[variable], weight);
    }

    /** Returns the factors of a variable's pairs, times those of its longer terms whose earlier variables are true. */
    private double[] withLongTerms(int variable, long ancestors) {
        double[] quiet = level(SPARE);
        System.arraycopy(tree.quiet[variable], 0, quiet, 0, tree.quiet[variable].length);
        for (TermTree.LongTerm term : tree.longTerms[variable]) {
            quiet[term.last() - variable] *= (term.ancestors() & ~ancestors) == 0 ? term.quiet() : 1;
        }
        return quiet;
    }

    private double children(int variable, double[] present, long ancestors, double weight) {
        double leaves = 1;
        int child = variable + 1;
        for (int end = tree.leafEnds[variable]; child < end; child++) {
            leaves *= present[child] + tree.absent[child];
        }
        double product = leaves;
        for (int end = tree.ends[variable]; child < end; child = tree.ends[child]) {
            product *= visit(child, present, ancestors, weight * leaves);
        }
        return product;
    }

    private double[] level(int depth) {
        if (levels[depth] == null) {
            levels[depth] = new double[tree.size];
        }
        return levels[depth];
    }

    /** Adds this thread's steps to those of all, and returns whether to stop. Once so, every visit asks again. */
    private boolean report() {
        run.allowance.budget().check();
        run.steps.addAndGet(steps);
        boolean isStopped = isStopped();
        steps = isStopped ? REPORT_STEPS : 0;
        return isStopped;
    }

    private boolean isStopped() {
        return run.steps.get() > run.maxSteps || run.allowance.isLate();
    }
}
