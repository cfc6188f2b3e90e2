package org.h2prob.compiler.internal.sums;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;

/**
 * Variable elimination on a {@link FactorGraph} (Dechter, "Bucket elimination"), which records its products and sums as
 * a {@link SumCircuit}. That circuit is linear in the terms and exponential in the width of the elimination order.
 */
final class BucketElimination {
    /** A smaller weight moves into the circuit, where it can be multiplied with an exponent of its own. */
    private static final double LEAST_WEIGHT = 1e-100;

    private static final int BYTES_PER_FACTOR = 320;

    private final SumCircuit result;
    private final Elimination order;
    private final List<List<Factor>> buckets = new ArrayList<>();
    private final IntArrayList parts = new IntArrayList();

    /** The weight of the node that {@link #multiply} has returned. */
    private double weight;

    private BucketElimination(SumCircuit result, Elimination order) {
        this.result = result;
        this.order = order;
        for (int rank = 0; rank <= order.size(); rank++) {
            buckets.add(new ArrayList<>());
        }
    }

    /** Returns the node for some terms, given the local literals of each. */
    static int run(TermCone cone, int[] terms, int[][] atoms, SumCircuit result, Budget budget) {
        try (Budget scope = budget.scope()) {
            scope.reserve((long) BYTES_PER_FACTOR * terms.length);
            FactorGraph graph = new FactorGraph(cone, terms, atoms, result);
            scope.reserve((long) BYTES_PER_FACTOR * graph.factors.size());
            BucketElimination elimination = new BucketElimination(result, order(graph, scope));
            graph.factors.forEach(elimination::file);
            for (int rank = 0; rank < graph.variableCount; rank++) {
                scope.check();
                elimination.eliminate(rank);
            }
            List<Factor> constants = elimination.buckets.get(graph.variableCount);
            int all = elimination.multiply(constants, new int[constants.size()]);
            result.addChild(all, elimination.weight);
            return result.endMixture();
        }
    }

    private static Elimination order(FactorGraph graph, Budget budget) {
        Adjacency.Builder edges = Adjacency.builder(graph.variableCount, budget);
        for (Factor factor : graph.factors) {
            for (int i = 0; i < factor.variables().length; i++) {
                for (int j = 0; j < i; j++) {
                    edges.edge(factor.variables()[i], factor.variables()[j]);
                }
            }
        }
        Elimination order = EliminationSearch.best(edges.build(), JoinCost.PAIRWISE, Tuning.MAX_SUM_WIDTH, budget);
        if (order.width() > Tuning.MAX_SUM_WIDTH
                || IntStream.range(0, order.size())
                                .mapToDouble(variable -> 1 << order.separatorSize(variable))
                                .sum()
                        > Tuning.MAX_SUM_ENTRIES) {
            throw new TooWideException(
                    "The rows under the aggregate depend on each other with width " + order.width() + " or more");
        }
        return order;
    }

    /** Puts a factor in the bucket of its first variable to go. */
    private void file(Factor factor) {
        int first = order.size();
        for (int variable : factor.variables()) {
            first = Math.min(first, order.rank(variable));
        }
        buckets.get(first).add(factor);
    }

    private void eliminate(int rank) {
        int variable = order.vertex(rank);
        List<Factor> bucket = buckets.set(rank, List.of());
        int[] rest = IntStream.range(order.separatorStart(variable), order.separatorEnd(variable))
                .map(order::separator)
                .toArray();
        // The place of each variable of each factor in an entry of the bag, whose lowest bit is the one that goes.
        int[][] places = new int[bucket.size()][];
        Arrays.setAll(
                places,
                f -> Arrays.stream(bucket.get(f).variables())
                        .map(other -> 1 + IntArrayList.wrap(rest).indexOf(other))
                        .toArray());
        Factor sum = Factor.of(new double[1 << rest.length], rest);
        int[] indexes = new int[bucket.size()];
        for (int entry = 0; entry < sum.weights().length; entry++) {
            int ifFalse = multiply(bucket, indexes(2 * entry, places, indexes));
            double weightIfFalse = weight;
            int ifTrue = multiply(bucket, indexes(2 * entry + 1, places, indexes));
            double total = weightIfFalse + weight;
            sum.weights()[entry] = total;
            if (weight == 0 || weightIfFalse == 0 || ifTrue == ifFalse) {
                sum.nodes()[entry] = weight == 0 ? ifFalse : ifTrue;
            } else {
                result.addChild(ifFalse, weightIfFalse / total);
                result.addChild(ifTrue, weight / total);
                sum.nodes()[entry] = result.endMixture();
            }
        }
        file(sum);
    }

    private static int[] indexes(int entry, int[][] places, int[] indexes) {
        for (int f = 0; f < places.length; f++) {
            indexes[f] = 0;
            for (int i = 0; i < places[f].length; i++) {
                indexes[f] |= (entry >> places[f][i] & 1) << i;
            }
        }
        return indexes;
    }

    /** Returns the node for the product of one entry of each factor, and sets its {@link #weight}. */
    private int multiply(List<Factor> factors, int[] indexes) {
        weight = 1;
        for (int f = 0; f < indexes.length; f++) {
            if (factors.get(f).weights()[indexes[f]] == 0) {
                weight = 0;
                return SumCircuit.EMPTY;
            }
        }
        parts.clear();
        for (int f = 0; f < indexes.length; f++) {
            double more = factors.get(f).weights()[indexes[f]];
            if (weight * more < LEAST_WEIGHT) {
                result.addChild(SumCircuit.EMPTY, Math.min(weight, more));
                parts.add(result.endMixture());
                weight = Math.max(weight, more);
            } else {
                weight *= more;
            }
            if (factors.get(f).nodes()[indexes[f]] != SumCircuit.EMPTY) {
                parts.add(factors.get(f).nodes()[indexes[f]]);
            }
        }
        if (parts.size() <= 1) {
            return parts.isEmpty() ? SumCircuit.EMPTY : parts.getInt(0);
        }
        parts.forEach(part -> result.addChild(part, 1));
        return result.endProduct();
    }
}
