package org.h2prob.tests.benchmark;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Solvers;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The stages below SQL under JMH, on one thread, for "a link is present with both of its ends" on a grid. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class HotLoops {
    /** A long narrow grid measures the cost of a gate, and a short wide one the cost of a state. */
    @Param({"2x20000", "10x20"})
    public String grid;

    private int width;
    private int nodes;
    private Adjacency graph;
    private Circuit circuit;
    private double[] probabilities;
    private Weights weights;
    private Ddnnf compiled;

    static void run() throws RunnerException {
        MarkdownTable table = new MarkdownTable("Loop", "Grid", "Time (ms)", "99.9% error (ms)");
        OptionsBuilder options = new OptionsBuilder();
        options.include(HotLoops.class.getName()).verbosity(VerboseMode.SILENT).shouldFailOnError(true);
        for (RunResult result : new Runner(options.build()).run()) {
            table.row(
                    result.getPrimaryResult().getLabel(),
                    result.getParams().getParam("grid"),
                    result.getPrimaryResult().getScore(),
                    result.getPrimaryResult().getScoreError());
        }
    }

    @Setup
    public void prepare() {
        width = Integer.parseInt(grid.split("x")[0]);
        nodes = width * Integer.parseInt(grid.split("x")[1]);
        Adjacency.Builder links = Adjacency.builder(nodes, Budget.standard());
        forEachLink(links::edge);
        graph = links.build();
        circuit = buildCircuit();
        probabilities = new Random(1)
                .doubles(circuit.variableCount(), 0, 2 / Math.cbrt(4.0 * nodes))
                .toArray();
        weights = Weights.ofProbabilities(probabilities, Budget.standard());
        Compiled structured = compile();
        compiled = Wrapping.ddnnf(structured.nnf(), structured.vtree());
    }

    @Benchmark
    public Circuit buildCircuit() {
        return withBudget(budget -> {
            Circuit.Builder builder = Circuit.builder(budget);
            IntArrayList matches = new IntArrayList();
            forEachLink((a, b) -> matches.add(
                    builder.and(builder.variable(a), builder.variable(b), builder.variable(nodes + matches.size()))));
            return builder.build(builder.or(matches.toIntArray()));
        });
    }

    @Benchmark
    public Elimination decompose() {
        return withBudget(budget -> EliminationSearch.best(graph, JoinCost.ENTRYWISE, 30, budget));
    }

    @Benchmark
    public Bounds streamProbability() {
        WeightedCircuit weighted = new WeightedCircuit(circuit, new int[] {circuit.output()}, weights, null, null);
        return withBudget(budget -> Solvers.solve(Precision.VALUE, Solver.TABLES, weighted, Limits.STANDARD, budget)
                .orElseThrow());
    }

    @Benchmark
    public Compiled compile() {
        return withBudget(budget -> Recording.byTreewidth(circuit, Limits.STANDARD, budget));
    }

    @Benchmark
    public double upwardPass() {
        return withBudget(budget -> compiled.probability(probabilities, budget));
    }

    @Benchmark
    public double[] upwardAndDownwardPass() {
        return withBudget(budget -> compiled.posteriors(probabilities, budget));
    }

    private interface Links {
        void add(int a, int b);
    }

    private void forEachLink(Links links) {
        for (int node = 0; node < nodes; node++) {
            if (node % width > 0) {
                links.add(node - 1, node);
            }
            if (node >= width) {
                links.add(node - width, node);
            }
        }
    }

    private static <T> T withBudget(Function<Budget, T> work) {
        try (Budget budget = Budget.of(Long.MAX_VALUE, 1, () -> {})) {
            return work.apply(budget);
        }
    }
}
