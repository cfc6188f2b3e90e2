package org.h2prob.compiler.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.ShallowTree;
import org.jspecify.annotations.Nullable;

/**
 * A DNF whose leaves each occur with one sign, laid along a tree in which the variables of every term are on one path
 * from the root: a <em>pseudo tree</em> (Freuder and Quinn).
 *
 * <p>Only leaves that several terms read are variables, and each counts as true when it helps its terms. The others
 * make up the probability that a term <em>fires</em> once its variables are true. Variables are numbered in preorder,
 * children without children first. Number 0 is an added root that is always true.
 */
final class TermTree {
    /** The values of a variable's ancestors are the bits of a long. */
    private static final int MAX_DEPTH = Long.SIZE - 1;

    /** The assignments that are visited grow with about this power of the threshold. */
    private static final double HEAVY_POWER = 0.25;

    private static final int ROUNDINGS_PER_VARIABLE = 6;
    private static final int ROUNDINGS_PER_TERM = 4;

    final int size;
    final double[] present;
    final double[] absent;
    final int[] depths;

    /** For each variable, the end of its subtree, and that of its children without children. */
    final int[] ends;

    final int[] leafEnds;

    /** For each variable and each one below it, the probability that no term of just those two fires. */
    final double[][] quiet;

    /** For each variable, the terms of three or more variables in which it is the last but one. */
    final LongTerm[][] longTerms;

    /** For each variable, the most probable that it is, with any one variable below it, to fire a term. */
    final double[] risks;

    /** How many roundings the weight of an assignment has had, on average. A term counts only where it is applied. */
    double roundings;

    /** A term of three or more variables. {@code ancestors} has a bit for the depth of each but the last two. */
    record LongTerm(long ancestors, int last, double quiet) {}

    private record Term(int[] variables, double fires, double quiet) {}

    private TermTree(int size, Budget budget) {
        this.size = size;
        present = budget.doubles(size);
        absent = budget.doubles(size);
        depths = budget.ints(size);
        ends = budget.ints(size);
        leafEnds = budget.ints(size);
        risks = budget.doubles(size);
        budget.reserve(64L * size);
        quiet = new double[size][];
        longTerms = new LongTerm[size][];
        roundings = ROUNDINGS_PER_VARIABLE * (double) size;
    }

    /** Returns null if the output is no such DNF, or if no tree was found that is shallow enough. */
    static @Nullable TermTree of(ChoiceCircuit circuit, Allowance allowance) {
        Budget budget = allowance.budget();
        IntVector helping = new IntVector(budget);
        List<Term> terms = circuit.isUnate ? terms(circuit, helping, budget) : null;
        if (terms == null) {
            return null;
        }
        Adjacency.Builder graph = Adjacency.builder(helping.size(), budget);
        for (Term term : terms) {
            for (int i = 0; i < term.variables.length; i++) {
                for (int j = 0; j < i; j++) {
                    graph.edge(term.variables[i], term.variables[j]);
                }
            }
        }
        Elimination order = ShallowTree.of(
                graph.build(), variable -> branching(circuit, helping.get(variable)), MAX_DEPTH, allowance);
        TermTree tree = new TermTree(helping.size() + 1, budget);
        int[] numbers = order.isComplete() ? tree.layOut(order, budget) : null;
        if (numbers == null) {
            return null;
        }
        tree.present[0] = 1;
        for (int variable = 0; variable < numbers.length; variable++) {
            tree.present[numbers[variable]] = circuit.weights[helping.get(variable)];
            tree.absent[numbers[variable]] = circuit.weights[helping.get(variable) ^ 1];
        }
        terms.forEach(term -> Arrays.setAll(term.variables, i -> numbers[term.variables[i]]));
        tree.attach(terms, budget);
        return tree;
    }

    /** A variable that is seldom true adds few assignments that are heavy enough to be visited. */
    private static double branching(ChoiceCircuit circuit, int literal) {
        return 1 + Math.pow(Math.min(1, circuit.weights[literal] / circuit.weights[literal ^ 1]), HEAVY_POWER);
    }

    /** Also lists, for each variable, the literal that helps. */
    private static @Nullable List<Term> terms(ChoiceCircuit circuit, IntVector helping, Budget budget) {
        Cone cone = circuit.cone;
        budget.reserve(100L * cone.inputCount(cone.output()));
        int[] variables = budget.ints(cone.size);
        List<Term> terms = new ArrayList<>();
        BitSet listed = new BitSet();
        for (int top = cone.starts[cone.output()]; top < cone.wireCount(); top++) {
            int node = cone.inputs[top] >> 1;
            // Nested disjunctions can bring one term twice, and its own leaves are then no less its own.
            if (listed.get(node)) {
                continue;
            }
            listed.set(node);
            int[] literals = cone.isLeaf(node)
                    ? new int[] {cone.inputs[top]}
                    : Arrays.stream(cone.inputs, cone.starts[node], cone.starts[node + 1])
                            .map(Circuit::not)
                            .toArray();
            if ((!cone.isLeaf(node) && !Circuit.isNegated(cone.inputs[top]))
                    || literals.length > MAX_DEPTH
                    || Arrays.stream(literals).anyMatch(literal -> !cone.isLeaf(literal >> 1))) {
                return null;
            }
            int count = 0;
            double fires = 1;
            double quiet = 0;
            for (int literal : literals) {
                if (cone.fanouts[literal >> 1] == 1) {
                    quiet += fires * circuit.weights[literal ^ 1];
                    fires *= circuit.weights[literal];
                    continue;
                }
                if (variables[literal >> 1] == 0) {
                    helping.add(literal);
                    variables[literal >> 1] = helping.size();
                }
                literals[count++] = variables[literal >> 1] - 1;
            }
            terms.add(new Term(Arrays.copyOf(literals, count), fires, quiet));
            budget.tick(top);
        }
        return terms;
    }

    /** Returns the number of each variable in the tree of an elimination, or null if that is too deep. */
    private int @Nullable [] layOut(Elimination order, Budget budget) {
        int root = order.size();
        IntUnaryOperator parent =
                variable -> order.parent(variable) == Elimination.NONE ? root : order.parent(variable);
        int[] sizes = budget.ints(size);
        int[] leaves = budget.ints(size);
        for (int rank = 0; rank < root; rank++) {
            int variable = order.vertex(rank);
            sizes[parent.applyAsInt(variable)] += ++sizes[variable];
            leaves[parent.applyAsInt(variable)] += sizes[variable] == 1 ? 1 : 0;
        }
        int[] numbers = budget.ints(size);
        ends[0] = 1 + leaves[root];
        leafEnds[0] = 1;
        for (int rank = root - 1; rank >= 0; rank--) {
            int variable = order.vertex(rank);
            int above = numbers[parent.applyAsInt(variable)];
            int[] places = sizes[variable] == 1 ? leafEnds : ends;
            int number = places[above];
            places[above] += sizes[variable];
            numbers[variable] = number;
            leafEnds[number] = number + 1;
            ends[number] = number + 1 + leaves[variable];
            depths[number] = depths[above] + 1;
            if (depths[number] > MAX_DEPTH) {
                return null;
            }
        }
        return Arrays.copyOf(numbers, root);
    }

    private void attach(List<Term> terms, Budget budget) {
        Map<Integer, List<LongTerm>> longer = new HashMap<>();
        double[] priors = present.clone();
        double[][] fires = new double[size][];
        for (int variable = 0; variable < size; variable++) {
            fires[variable] = budget.doubles(ends[variable] - variable);
            quiet[variable] = budget.doubles(ends[variable] - variable);
            Arrays.fill(quiet[variable], 1);
        }
        for (Term term : terms) {
            int[] variables = term.variables;
            Arrays.sort(variables);
            int last = variables.length == 0 ? 0 : variables[variables.length - 1];
            // Quiet terms only make a variable less likely, so its own probability is a bound.
            roundings += ROUNDINGS_PER_TERM * (variables.length == 0 ? 1 : priors[variables[0]]);
            if (variables.length < 2) {
                present[last] *= term.quiet;
                continue;
            }
            int owner = variables[variables.length - 2];
            fires[owner][last - owner] += term.fires;
            long ancestors = Arrays.stream(variables, 0, variables.length - 2)
                    .mapToLong(above -> 1L << depths[above])
                    .sum();
            if (ancestors == 0) {
                quiet[owner][last - owner] *= term.quiet;
            } else {
                longer.computeIfAbsent(owner, key -> new ArrayList<>()).add(new LongTerm(ancestors, last, term.quiet));
            }
        }
        for (int variable = size - 1; variable >= 0; variable--) {
            longTerms[variable] = longer.getOrDefault(variable, List.of()).toArray(LongTerm[]::new);

            risks[variable] = Math.min(1, Arrays.stream(fires[variable]).max().orElse(0));
        }
    }

    /** Returns how many variables are weighed if no assignment is skipped. */
    double steps() {
        return IntStream.range(0, size)
                .filter(variable -> ends[variable] > variable + 1)
                .mapToDouble(variable -> Math.scalb((double) steps(variable), Math.max(0, depths[variable] - 1)))
                .sum();
    }

    /** Returns the same for one true branch of a variable, with an allowance for the branch itself. */
    int steps(int variable) {
        return 4 + ends[variable] - variable + longTerms[variable].length;
    }
}
