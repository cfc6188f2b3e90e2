package org.h2prob.compiler.internal.questions;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * Lists the minimal models of a monotone circuit, the cheapest first, where a model costs the sum of its variables.
 *
 * <p>Each gate that is needed lists its own minimal models, lazily: a disjunction merges its inputs' lists, and a
 * conjunction runs through pairs from two lists (Huang and Chiang, "Better k-best Parsing"). Unlike a derivation, a set
 * pays once for a variable that both sides use. So a queue is ordered by lower bounds, a set is listed when its true
 * cost is first in the queue, and the bound for a pair is the sum only if the sides are known to be disjoint.
 *
 * <p>The search needs no compiled circuit, and touches little of a large one. It has no polynomial bound: even the
 * first model is NP-hard to find.
 *
 * <pre>
 * (a ∨ b) ∧ (a ∨ c), where a costs 1, b costs 2 and c costs 3
 * {a} with {a}                     is {a}, of cost 1 and not 2
 * {b} with {a}, and {a} with {c}   contain {a}, and are dropped
 * {b} with {c}                     is {b, c}, of cost 5
 * </pre>
 */
final class DerivationSearch implements Cursor {
    /** The cost of a variable that may not be used, and the bound of a list that has ended. */
    static final long NEVER = Long.MAX_VALUE;

    private static final int NONE = -1;
    private static final long BYTES_PER_GATE = 512;
    private static final long BYTES_PER_LEAD = 64;
    private static final long RESERVE_STEP = 1 << 14;

    /**
     * A way to more models: a set that is ready, or else those from two indices on. For a conjunction they index its
     * inputs' lists; for a disjunction they are a node and an index into its list.
     */
    private record Lead(long bound, long age, int first, int second, int @Nullable [] set) {}

    /** Among equal bounds the newest goes first, so that ties finish one model before they start the next. */
    private static final Comparator<Lead> ORDER =
            (a, b) -> a.bound != b.bound ? Long.compare(a.bound, b.bound) : Long.compare(b.age, a.age);

    private final Circuit circuit;
    private final long[] costs;
    private final Predicate<int[]> isAllowed;
    private final Budget budget;
    private final BitSet disjoint;
    private final long[] lowest;
    private final Int2ObjectOpenHashMap<Models> lists = new Int2ObjectOpenHashMap<>();
    private int listed;
    private long steps;
    private long work;
    private long held;
    private long reserved;

    /**
     * Prepares a search.
     *
     * @param circuit has no negation, conjunctions of two inputs only, and a gate or variable for its output
     * @param costs are positive, so that a subset is cheaper, and their sum does not overflow
     * @param isAllowed holds for the subsets of any set for which it holds
     */
    DerivationSearch(Circuit circuit, long[] costs, Predicate<int[]> isAllowed, Budget budget) {
        this.circuit = circuit;
        this.costs = costs;
        this.isAllowed = isAllowed;
        this.budget = budget;
        this.disjoint = Supports.disjointGates(circuit, budget);
        this.lowest = budget.longs(circuit.size());
        for (int node = 1; node < circuit.size(); node++) {
            lowest[node] = circuit.isGate(node) ? NEVER : costs[circuit.variable(node)];
            if (circuit.kind(node) == Circuit.Kind.AND) {
                lowest[node] = pairBound(node, lowest[input(node, 0)], lowest[input(node, 1)]);
            } else {
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    lowest[node] = Math.min(lowest[node], lowest[input(node, i)]);
                }
            }
            budget.tick(node);
        }
    }

    @Override
    public int @Nullable [] next() {
        advance(Long.MAX_VALUE);
        Antichain found = models(Circuit.node(circuit.output())).sets;
        return found.size() > listed ? found.get(listed++).clone() : null;
    }

    /** Works until {@link #next} has its answer, and returns true, or until the search has done this much in all. */
    boolean advance(long maxWork) {
        Models root = models(Circuit.node(circuit.output()));
        Deque<Models> waiting = new ArrayDeque<>();
        while (root.sets.size() == listed && !root.leads.isEmpty()) {
            if (work++ > maxWork) {
                return false;
            }
            budget.tick(steps++);
            Models models = waiting.isEmpty() ? root : waiting.pop();
            int needed = models.step();
            if (needed != NONE) {
                waiting.push(models);
                waiting.push(models(needed));
            }
        }
        return true;
    }

    long work() {
        return work;
    }

    /** Gives back the memory of a search that will not go on. */
    void abandon() {
        lists.clear();
        budget.release(reserved);
    }

    private void hold(long bytes) {
        held += bytes;
        if (held > reserved) {
            long more = held - reserved + RESERVE_STEP;
            budget.reserve(more);
            reserved += more;
        }
    }

    private Models models(int node) {
        return lists.computeIfAbsent(node, Models::new);
    }

    private boolean isKnown(int node, int index) {
        Models models = lists.get(node);
        return models != null && index < models.sets.size();
    }

    /** Returns the cost of a node's model if it is known, and otherwise a lower bound. */
    private long bound(int node, int index) {
        Models models = lists.get(node);
        if (models == null) {
            return lowest[node];
        }
        if (index < models.sets.size()) {
            return models.setCosts.getLong(index);
        }
        Lead lead = models.leads.peek();
        return lead == null ? NEVER : lead.bound;
    }

    private long pairBound(int gate, long left, long right) {
        return disjoint.get(gate) && left != NEVER && right != NEVER ? left + right : Math.max(left, right);
    }

    private int input(int gate, int index) {
        return Circuit.node(circuit.input(gate, index));
    }

    /** The minimal models of one node: those found, and the leads to the rest. */
    private final class Models {
        private final int node;
        private final Antichain sets = new Antichain();
        private final LongArrayList setCosts = new LongArrayList(1);
        private final PriorityQueue<Lead> leads = new PriorityQueue<>(2, ORDER);
        private final IntOpenHashSet merged = new IntOpenHashSet(1);

        Models(int node) {
            this.node = node;
            hold(BYTES_PER_GATE);
            switch (circuit.kind(node)) {
                case AND -> add(lowest[node], 0, 0, null);
                case OR -> merge(node);
                default -> add(lowest[node], 0, 0, new int[] {circuit.variable(node)});
            }
        }

        /** Works on the first lead, or returns the node that must make a step before it can. */
        int step() {
            Lead lead = leads.element();
            if (lead.set == null) {
                return circuit.kind(node) == Circuit.Kind.AND ? pair(lead) : follow(lead);
            }
            drop(lead);
            if (sets.add(lead.set)) {
                hold(BYTES_PER_LEAD + bytes(lead.set));
                setCosts.add(lead.bound);
            }
            return NONE;
        }

        private int follow(Lead lead) {
            int input = lead.first;
            if (circuit.kind(input) == Circuit.Kind.OR) {
                // In place, so that a model need not climb a long chain of disjunctions a list at a time.
                drop(lead);
                merge(input);
            } else if (!raise(lead, bound(input, lead.second))) {
                if (!isKnown(input, lead.second)) {
                    return input;
                }
                drop(lead);
                add(lead.bound, input, lead.second + 1, null);
                add(bound(input, lead.second), 0, 0, models(input).sets.get(lead.second));
            }
            return NONE;
        }

        private void merge(int gate) {
            for (int i = 0; i < circuit.inputCount(gate); i++) {
                if (merged.add(input(gate, i))) {
                    hold(3 * Integer.BYTES);
                    add(lowest[input(gate, i)], input(gate, i), 0, null);
                }
            }
        }

        private int pair(Lead lead) {
            int left = input(node, 0);
            int right = input(node, 1);
            if (raise(lead, pairBound(node, bound(left, lead.first), bound(right, lead.second)))) {
                return NONE;
            }
            if (!isKnown(left, lead.first) || !isKnown(right, lead.second)) {
                return isKnown(left, lead.first) ? right : left;
            }
            drop(lead);
            add(lead.bound, lead.first, lead.second + 1, null);
            if (lead.second == 0) {
                add(lead.bound, lead.first + 1, 0, null);
            }
            int[] union =
                    union(models(left).sets.get(lead.first), models(right).sets.get(lead.second));
            work += union.length / 8;
            if (isAllowed.test(union)) {
                long cost = 0;
                for (int variable : union) {
                    cost += costs[variable];
                }
                add(cost, 0, 0, union);
            }
            return NONE;
        }

        /** Sends the first lead back into the queue if this bound is better than its own, and returns whether it did. */
        private boolean raise(Lead lead, long bound) {
            if (bound > lead.bound) {
                drop(lead);
                add(bound, lead.first, lead.second, null);
            }
            return bound > lead.bound;
        }

        private void add(long bound, int first, int second, int @Nullable [] set) {
            if (bound != NEVER) {
                budget.tick(steps);
                hold(bytes(set));
                leads.add(new Lead(bound, steps++, first, second, set));
            }
        }

        private void drop(Lead first) {
            leads.remove();
            hold(-bytes(first.set));
        }
    }

    private static long bytes(int @Nullable [] set) {
        return BYTES_PER_LEAD + (set == null ? 0 : (long) Integer.BYTES * set.length);
    }

    private static int[] union(int[] a, int[] b) {
        int[] union = new int[a.length + b.length];
        int size = 0;
        for (int i = 0, j = 0; i < a.length || j < b.length; size++) {
            union[size] = j == b.length || (i < a.length && a[i] <= b[j]) ? a[i++] : b[j];
            if (j < b.length && b[j] == union[size]) {
                j++;
            }
        }
        return size == union.length ? union : Arrays.copyOf(union, size);
    }
}
