package org.h2prob.compiler.internal.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.cone.Cone;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Search} on a lineage. A component is a disjunction, whose parts are independent events. One that is a
 * single conjunction is turned into the disjunction of its negated inputs, so that conjunctions split too. Any other
 * has a branch for each outcome of one choice.
 *
 * <p>A component is not searched if its {@link QuickBounds} could move the result by less than a threshold.
 *
 * <pre>{@code
 * (a ∧ b) ∨ (a ∧ c) ∨ (c ∧ d)    one component; decide a
 * a true    b ∨ c ∨ (c ∧ d)      two parts, b and c ∨ (c ∧ d); the second is searched if its bounds are too far apart
 * a false   c ∧ d                read-once, so it is multiplied out
 * }</pre>
 */
final class LineageSearch {
    /** A cached value will do if it was found with a tolerance at most this much coarser than the one asked for. */
    private static final int SLACK = 2;

    private final ChoiceCircuit circuit;
    private final Cone cone;
    private final PartialWorld world;
    private final Splitter splitter;
    private final QuickBounds quick;
    private final Search<Masses> search;
    private final Allowance allowance;

    /** For each node, how much the component in hand depends on it. */
    private final double[] scores;

    LineageSearch(ChoiceCircuit circuit, Allowance allowance) {
        Budget budget = allowance.budget();
        this.circuit = circuit;
        this.allowance = allowance;
        cone = circuit.cone;
        world = new PartialWorld(cone, budget);
        splitter = new Splitter(circuit, world, budget);
        quick = new QuickBounds(circuit, world, budget);
        search = new Search<>(allowance);
        scores = budget.doubles(cone.size);
    }

    /** Returns null if the allowance runs out, after which this object is of no more use. */
    @Nullable
    Bounds run(double threshold) {
        Masses masses = search.run(new Event(new Disjunction(new int[] {2 * cone.output()}, 1, false), threshold));
        return masses == null ? null : (cone.binding.negated() ? masses.negate() : masses).toBounds();
    }

    /**
     * Returns the open leaves of the choice to decide. A leaf that is a disjunct itself comes first, since one of its
     * branches is trivial. Otherwise it is the choice that most ways from the top lead to, with more weight for likely disjuncts.
     */
    private int[] pick(Disjunction part) {
        int[] key = part.key();
        for (int i = part.count(); i < key.length; i++) {
            scores[part.node(i)] = 0;
            scores[circuit.choices[part.node(i)]] = 0;
        }
        for (int i = 0; i < part.count(); i++) {
            scores[key[i] >> 1] = cone.isLeaf(key[i] >> 1) ? Double.POSITIVE_INFINITY : Math.sqrt(quick.high(key[i]));
        }
        int best = -1;
        for (int i = key.length - 1; i >= part.count(); i--) {
            int node = part.node(i);
            int choice = circuit.choices[node];
            for (int wire = cone.starts[node]; wire < cone.starts[node + 1]; wire++) {
                scores[cone.inputs[wire] >> 1] += scores[node];
            }
            if (cone.isLeaf(node)) {
                scores[choice] += choice == node ? 0 : scores[node];
                best = best < 0 || scores[choice] >= scores[best] ? choice : best;
            }
        }
        int picked = best;
        return circuit.siblings[picked] == picked
                ? new int[] {picked}
                : IntStream.range(part.count(), key.length)
                        .map(part::node)
                        .filter(node -> circuit.choices[node] == picked)
                        .sorted()
                        .toArray();
    }

    /** Returns the probability that none of some leaves of a choice is true. */
    private double weighNone(int[] leaves) {
        int first = circuit.choices[leaves[0]];
        double weight = circuit.nones[first];
        int leaf = first;
        do {
            weight += Arrays.binarySearch(leaves, leaf) < 0 ? circuit.weights[2 * leaf] : 0;
            leaf = circuit.siblings[leaf];
        } while (leaf != first);
        return weight;
    }

    private final class Event implements Component<Masses> {
        private final Disjunction whole;

        /** The gap that may be left. */
        private final double tolerance;

        /** Branch i makes leaf i true, and the last makes none true. Without leaves, there is only that one. */
        private int[] leaves = {};

        private int branch = -1;
        private double weight;
        private int mark;
        private Masses sum = Masses.NOTHING;

        private Disjunction[] parts = {};
        private Masses[] estimates = {};

        /** For each part, the most that it can weigh that all later parts fail. */
        private double[] laterFail = {};

        private int next;
        private Masses any = Masses.NEVER;

        Event(Disjunction whole, double tolerance) {
            this.whole = whole;
            this.tolerance = tolerance;
        }

        @Override
        public int[] key() {
            return whole.key();
        }

        @Override
        public boolean accepts(Masses cached) {
            return cached.gap() <= tolerance || cached.tolerance() <= SLACK * tolerance;
        }

        private boolean isConjunction() {
            return whole.count() == 1 && Circuit.isNegated(whole.key()[0]);
        }

        @Override
        public boolean enterBranch() {
            if (branch < 0 && whole.count() > 1) {
                leaves = pick(whole);
            }
            do {
                if (++branch > leaves.length) {
                    return false;
                }
                weight = branch < leaves.length
                        ? circuit.weights[2 * leaves[branch]]
                        : branch == 0 ? 1 : weighNone(leaves);
            } while (weight == 0);
            mark = world.mark();
            long steps = 0;
            for (int i = 0; i < leaves.length; i++) {
                steps += world.assume(2 * leaves[i] + (i == branch ? 0 : 1));
            }
            split(isConjunction() ? new int[] {whole.key()[0] ^ 1} : whole.key());
            allowance.trySpend(Tuning.SEARCH_WORK_PER_WIRE * (splitter.takeSteps() + steps / 4.0));
            return true;
        }

        private void split(int[] literals) {
            Disjunction[] found = splitter.split(literals, whole.count());
            any = found == null ? Masses.ALWAYS : Masses.NEVER;
            parts = found == null ? new Disjunction[0] : found;
            estimates = new Masses[parts.length];
            laterFail = new double[parts.length];
            double fail = 1;
            for (int i = parts.length - 1; i >= 0; i--) {
                estimates[i] = quick.of(parts[i]);
                laterFail[i] = fail;
                fail *= estimates[i].mayFail();
            }
            next = 0;
        }

        @Override
        public @Nullable Component<Masses> nextPart() {
            while (next < parts.length) {
                double effect = weight * any.mayFail() * laterFail[next];
                if (effect * estimates[next].gap() > tolerance) {
                    return new Event(parts[next], tolerance / effect);
                }
                addPart(estimates[next]);
            }
            return null;
        }

        @Override
        public void addPart(Masses value) {
            any = any.or(value.gap() <= estimates[next].gap() ? value : estimates[next]);
            next++;
        }

        @Override
        public boolean leaveBranch() {
            sum = sum.plus(weight, isConjunction() ? any.negate() : any);
            world.undoTo(mark);
            return true;
        }

        @Override
        public Masses value() {
            return sum.foundWith(tolerance);
        }
    }
}
