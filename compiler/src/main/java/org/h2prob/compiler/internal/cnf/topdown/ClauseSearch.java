package org.h2prob.compiler.internal.cnf.topdown;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.search.Component;
import org.h2prob.compiler.internal.search.Search;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Search} on a formula: decide a variable, propagate units, learn from a conflict, and split what is left.
 *
 * <p>A variable is the better to decide the nearer it is to the middle of a tree decomposition, the more clauses it is
 * in, and the more recent conflicts it had a part in (Korhonen and Järvisalo, "Integrating Tree Decompositions into
 * Decision Heuristics of Propositional Model Counters"). On a narrow formula the first outweighs all else, so that the
 * work is at most exponential in the width.
 *
 * <p>A learned clause may tie components together. It can make the value of one too small only if another has no model,
 * so what was cached in a branch without a model is forgotten (Sang and others, "Combining Component Caching and Clause
 * Learning for Effective Model Counting").
 *
 * <pre>
 * (a ∨ b) ∧ (¬a ∨ c) ∧ (¬a ∨ d ∨ e)
 * a true:  c follows, b is free, and the component d ∨ e has 3 models    2 × 3
 * a false: b follows, and c, d and e are free                            2 × 2 × 2, so 14 in all
 * </pre>
 */
public final class ClauseSearch<V> {
    /** What the decomposition weighs in a score, at most, and what a conflict does. The figures are SharpSAT-TD's. */
    private static final double TREE_WEIGHT = 100;

    private static final double MAX_TREE_WEIGHT = 1e7;
    private static final double CONFLICT_WEIGHT = 10;

    /** The weight of a conflict halves in 128 decisions. */
    private static final double DECAY = Math.pow(2, 1.0 / 128);

    private final Tally<V> tally;
    private final Propagator assignment;
    private final ClauseSplitter splitter;
    private final Allowance allowance;

    /** For each variable, the part of its score that never changes, and the part that conflicts give it. */
    private final double[] ranks;

    private final double[] activities;

    /** What a conflict adds to an activity. It grows, so that earlier ones count for less. */
    private double bump = 1;

    private int lastLearned = Propagator.NONE;

    private ClauseSearch(Cnf cnf, DecisionLevels levels, Tally<V> tally, Allowance allowance) {
        Budget budget = allowance.budget();
        this.tally = tally;
        this.allowance = allowance;
        assignment = Propagator.of(cnf, budget);
        splitter = new ClauseSplitter(cnf, assignment, budget);
        activities = budget.doubles(cnf.variableCount());
        ranks = budget.doubles(cnf.variableCount());
        double count = cnf.variableCount();
        double weight = Math.min(MAX_TREE_WEIGHT, TREE_WEIGHT * Math.exp(count / Math.max(1, levels.width())) / count);
        double perLevel =
                levels.width() <= Tuning.NARROW_FORMULA ? MAX_TREE_WEIGHT : weight / Math.max(1, levels.depth());
        Arrays.setAll(ranks, variable -> -perLevel * levels.of(variable));
    }

    /**
     * Takes a connected formula whose clauses have at least two literals.
     *
     * @throws Allowance.Exhausted if the allowance runs out
     */
    public static <V> V run(Cnf cnf, DecisionLevels levels, Tally<V> tally, Allowance allowance) {
        ClauseSearch<V> search = new ClauseSearch<>(cnf, levels, tally, allowance);
        int[] all = search.splitter
                .split(IntStream.range(0, cnf.variableCount()).toArray())
                .get(0);
        V value = new Search<V>(allowance).run(search.new Part(all));
        if (value == null) {
            throw new Allowance.Exhausted(Tuning.TRIAL_GROWTH * allowance.limit());
        }
        return value;
    }

    private int pick(int[] key) {
        int best = -1;
        double most = 0;
        double scale = CONFLICT_WEIGHT / bump;
        for (int i = 0; i < key.length && key[i] < ranks.length; i++) {
            int variable = key[i];
            double score = ranks[variable] + splitter.frequency(variable) + scale * activities[variable];
            if (best < 0 || (tally.isHidden(variable) == tally.isHidden(best) ? score > most : tally.isHidden(best))) {
                best = variable;
                most = score;
            }
        }
        bump *= DECAY;
        if (bump > 1e100) {
            Arrays.setAll(activities, variable -> activities[variable] / bump);
            bump = 1;
        }
        return best;
    }

    /** Returns false, having learned what it can, if the literal leads to a conflict. */
    private boolean assume(int literal) {
        if (assignment.tidy()) {
            lastLearned = Propagator.NONE;
        }
        // The search never jumps back, so these clauses did not get to imply their literals when they were learned.
        boolean isConsistent =
                assignment.decide(literal) && (lastLearned == Propagator.NONE || assignment.imply(lastLearned));
        IntVector units = assignment.units();
        for (int i = 0; i < units.size() && isConsistent; i++) {
            isConsistent = assignment.imply(units.get(i));
        }
        if (!isConsistent) {
            lastLearned = assignment.learn();
            IntVector involved = assignment.involved();
            for (int i = 0; i < involved.size(); i++) {
                activities[involved.get(i)] += bump;
            }
        }
        return isConsistent;
    }

    private final class Part implements Component<V> {
        private final int[] key;
        private int variable;
        private int branches;
        private V ifTrue = tally.zero();
        private V product = tally.zero();
        private List<int[]> parts = List.of();
        private int next;

        Part(int[] key) {
            this.key = key;
        }

        @Override
        public int[] key() {
            return key;
        }

        @Override
        public boolean enterBranch() {
            if (branches == 2 || (branches == 1 && isWitnessed())) {
                return false;
            }
            variable = branches == 0 ? pick(key) : variable;
            ifTrue = product;
            boolean isConsistent = assume(branches++ == 0 ? Cnf.positive(variable) : Cnf.negative(variable));
            parts = isConsistent ? splitter.split(key) : List.of();
            product = isConsistent ? outsideParts() : tally.zero();
            next = 0;
            allowance.trySpend(Tuning.SEARCH_WORK_PER_LITERAL * (assignment.takeSteps() + splitter.takeSteps()));
            return true;
        }

        /** Returns the value of the variables that the decision has fixed or freed. */
        private V outsideParts() {
            V value = tally.one();
            for (int i = 0; i < key.length && key[i] < ranks.length; i++) {
                int other = key[i];
                if (assignment.isFree(other)) {
                    value = splitter.frequency(other) == 0 ? tally.withFree(other, value) : value;
                } else if (other != variable) {
                    value = tally.withLiteral(
                            assignment.isTrue(Cnf.positive(other)) ? Cnf.positive(other) : Cnf.negative(other), value);
                }
            }
            return value;
        }

        private boolean hasModel() {
            return !product.equals(tally.zero());
        }

        private boolean isWitnessed() {
            return tally.isHidden(variable) && hasModel();
        }

        @Override
        public @Nullable Component<V> nextPart() {
            return next < parts.size() && hasModel() ? new Part(parts.get(next++)) : null;
        }

        @Override
        public void addPart(V value) {
            product = tally.times(product, value);
        }

        @Override
        public boolean leaveBranch() {
            assignment.undoTo(assignment.level() - 1);
            return hasModel();
        }

        @Override
        public V value() {
            return isWitnessed() ? tally.one() : tally.decide(variable, ifTrue, product);
        }
    }
}
