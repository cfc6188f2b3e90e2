package org.h2prob.compiler.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.junit.jupiter.api.Test;

class EliminationTest {
    private final Budget budget = Budget.standard();

    @Property(tries = 300, seed = "1")
    void everyHeuristicRecordsWhatItsOrderDoes(@ForAll long seed) {
        Random random = new Random(seed);
        Adjacency graph = randomGraph(random);
        int size = graph.size();
        check(graph, MinDegree.eliminate(graph, JoinCost.ENTRYWISE, size, budget));
        check(graph, Sweep.eliminate(graph, JoinCost.PAIRWISE, size, budget));
        check(graph, MinFill.eliminate(graph, JoinCost.ENTRYWISE, size, seed & 7, Allowance.unlimited(budget)));
        int maxWidth = random.nextInt(12);
        Elimination best = EliminationSearch.best(graph, JoinCost.PAIRWISE, maxWidth, budget);
        if (best.width() <= maxWidth) {
            check(graph, best);
        }
    }

    @Property(tries = 60, seed = "2")
    void greedyHeuristicsAlwaysTakeABestVertex(@ForAll long seed) {
        Adjacency graph = randomGraph(new Random(seed));
        Elimination byDegree = MinDegree.eliminate(graph, JoinCost.ENTRYWISE, graph.size(), budget);
        Elimination byFill = MinFill.eliminate(graph, JoinCost.ENTRYWISE, graph.size(), 1, Allowance.unlimited(budget));
        BitSet[] first = rows(graph);
        BitSet[] second = rows(graph);
        for (int rank = 0; rank < graph.size(); rank++) {
            int[] left = IntStream.range(rank, graph.size()).toArray();
            assertThat(first[byDegree.vertex(rank)].cardinality())
                    .isEqualTo(Arrays.stream(left)
                            .map(r -> first[byDegree.vertex(r)].cardinality())
                            .min()
                            .orElseThrow());
            assertThat(fill(second, byFill.vertex(rank)))
                    .isEqualTo(Arrays.stream(left)
                            .map(r -> fill(second, byFill.vertex(r)))
                            .min()
                            .orElseThrow());
            eliminate(first, byDegree.vertex(rank));
            eliminate(second, byFill.vertex(rank));
        }
    }

    @Property(tries = 200, seed = "3")
    void sweepCrossesAShuffledGridAtItsWidth(@ForAll long seed, @ForAll boolean subdivided, @ForAll boolean hub) {
        Random random = new Random(seed);
        int rows = 2 + random.nextInt(19);
        Adjacency grid = grid(rows, 30 + random.nextInt(20), subdivided, hub, random);
        Elimination sweep = Sweep.eliminate(grid, JoinCost.PAIRWISE, 40, budget);
        int extra = hub ? 1 : 0;
        assertThat(sweep.width()).isEqualTo(rows + extra);
        int[] wideChildren = new int[grid.size()];
        for (int vertex = 0; vertex < grid.size(); vertex++) {
            if (sweep.separatorEnd(vertex) - sweep.separatorStart(vertex) > 2 + extra) {
                wideChildren[sweep.parent(vertex)]++;
            }
        }
        assertThat(Arrays.stream(wideChildren).max().orElseThrow()).isLessThanOrEqualTo(1);
    }

    @Test
    void searchFindsTheSweepOfAGridThatIsTooWideForTheOthers() {
        Elimination best =
                EliminationSearch.best(grid(20, 60, false, false, new Random(1)), JoinCost.PAIRWISE, 20, budget);
        assertThat(best.heuristic()).isEqualTo("sweep");
        assertThat(best.width()).isEqualTo(20);
    }

    @Test
    void hubsWithManyCommonNeighboursAreNarrow() {
        Adjacency graph = bipartite(3, 200_000);
        assertThat(EliminationSearch.best(graph, JoinCost.PAIRWISE, 20, budget).width())
                .isEqualTo(3);
    }

    @Test
    void hopelessGraphIsGivenUpWithItsWidth() {
        Elimination best = EliminationSearch.best(bipartite(1000, 1000), JoinCost.ENTRYWISE, 30, budget);
        assertThat(best.isComplete()).isFalse();
        assertThat(best.width()).isEqualTo(1000);
    }

    @Test
    void minFillIsChargedAndKeepsToTheCeilingAndTheDeadline() {
        Random random = new Random(1);
        Adjacency.Builder builder = Adjacency.builder(200, budget);
        IntStream.range(0, 420).forEach(i -> builder.edge(random.nextInt(200), random.nextInt(200)));
        Adjacency graph = builder.build();
        for (Consumer<Allowance> search : List.<Consumer<Allowance>>of(
                allowance -> EliminationSearch.best(graph, JoinCost.ENTRYWISE, 55, allowance),
                allowance -> QuickElimination.of(graph, 55, allowance))) {
            Allowance ample = Allowance.unlimited(budget);
            Allowance small = new Allowance(4e5, budget);
            Allowance late = new Allowance(1e10, 1e10, System.nanoTime() - 1, budget);
            List.of(ample, small, late).forEach(search);
            assertThat(ample.spent()).isGreaterThan(small.limit());
            assertThat(small.spent()).isLessThan(small.limit());
            assertThat(late.spent()).isLessThan(small.limit());
        }
    }

    @Test
    void joinsCostByTheirKind() {
        int[] order = {2, 3, 0, 1};
        Adjacency square = bipartite(2, 2);
        assertThat(Elimination.inOrder("given", square, order, JoinCost.ENTRYWISE, 2, budget)
                        .cost())
                .isEqualTo(22 + 4);
        assertThat(Elimination.inOrder("given", square, order, JoinCost.PAIRWISE, 2, budget)
                        .cost())
                .isEqualTo(22 + 16);
    }

    private Adjacency bipartite(int left, int right) {
        Adjacency.Builder builder = Adjacency.builder(left + right, budget);
        for (int a = 0; a < left; a++) {
            for (int b = 0; b < right; b++) {
                builder.edge(a, left + b);
            }
        }
        return builder.build();
    }

    private Adjacency grid(int rows, int columns, boolean subdivided, boolean hub, Random random) {
        int cells = rows * columns;
        int[] ids = IntArrays.shuffle(IntStream.rangeClosed(0, 3 * cells).toArray(), random);
        List<int[]> edges = new ArrayList<>();
        for (int cell = 0; cell < cells; cell++) {
            int[] others = {(cell + 1) % rows == 0 ? cells : cell + 1, cell + rows};
            for (int side = 0; side < 2; side++) {
                int middle = subdivided ? cells + 2 * cell + side : cell;
                if (others[side] < cells) {
                    edges.add(new int[] {cell, middle});
                    edges.add(new int[] {middle, others[side]});
                    edges.add(new int[] {middle, hub ? 3 * cells : middle});
                }
            }
        }
        Collections.shuffle(edges, random);
        Adjacency.Builder builder = Adjacency.builder(ids.length, budget);
        edges.forEach(edge -> builder.edge(ids[edge[0]], ids[edge[1]]));
        return builder.build();
    }

    /** One graph in five is large enough for hubs. */
    private Adjacency randomGraph(Random random) {
        boolean large = random.nextInt(5) == 0;
        int size = large ? 110 + random.nextInt(60) : random.nextInt(25);
        Adjacency.Builder builder = Adjacency.builder(size, budget);
        for (int i = random.nextInt(3 * size + 1); i > 0; i--) {
            builder.edge(random.nextInt(size), random.nextInt(size));
        }
        for (int hub = large ? random.nextInt(6) : 0; hub > 0; hub--) {
            for (int i = 0; i < size; i++) {
                builder.edge(hub, random.nextInt(10) < 7 ? i : hub);
            }
        }
        return builder.build();
    }

    private static void check(Adjacency graph, Elimination elimination) {
        BitSet[] rows = rows(graph);
        int width = 0;
        assertThat(elimination.size()).isEqualTo(graph.size());
        for (int rank = 0; rank < graph.size(); rank++) {
            int vertex = elimination.vertex(rank);
            int[] separator = IntStream.range(elimination.separatorStart(vertex), elimination.separatorEnd(vertex))
                    .map(elimination::separator)
                    .sorted()
                    .toArray();
            assertThat(elimination.rank(vertex)).isEqualTo(rank);
            assertThat(separator).isEqualTo(rows[vertex].stream().toArray());
            assertThat(elimination.parent(vertex))
                    .isEqualTo(rows[vertex].stream()
                            .boxed()
                            .min(Comparator.comparing(elimination::rank))
                            .orElse(-1));
            width = Math.max(width, separator.length);
            eliminate(rows, vertex);
        }
        assertThat(elimination.width()).isEqualTo(width);
    }

    private static BitSet[] rows(Adjacency graph) {
        BitSet[] rows = new BitSet[graph.size()];
        for (int vertex = 0; vertex < rows.length; vertex++) {
            rows[vertex] = new BitSet();
            IntStream.range(graph.start(vertex), graph.end(vertex))
                    .map(graph::neighbour)
                    .forEach(rows[vertex]::set);
        }
        return rows;
    }

    private static void eliminate(BitSet[] rows, int vertex) {
        rows[vertex].stream().forEach(other -> {
            rows[other].or(rows[vertex]);
            rows[other].clear(other);
            rows[other].clear(vertex);
        });
    }

    private static int fill(BitSet[] rows, int vertex) {
        return rows[vertex].stream()
                .map(other -> {
                    BitSet missing = (BitSet) rows[vertex].clone();
                    missing.andNot(rows[other]);
                    return missing.cardinality() - 1;
                })
                .sum();
    }

    @Test
    void aRefusalForWidthStaysOneWithNoMemoryToMeasureIt() {
        try (Budget roomy = Budget.standard();
                Budget tight = Budget.of(1000, 1, () -> {})) {
            Adjacency.Builder path = Adjacency.builder(10_000, roomy);
            IntStream.range(1, 10_000).forEach(vertex -> path.edge(vertex - 1, vertex));
            assertThat(EliminationSearch.tooWide(path.build(), tight)).hasMessageContaining("even to measure");
        }
    }
}
