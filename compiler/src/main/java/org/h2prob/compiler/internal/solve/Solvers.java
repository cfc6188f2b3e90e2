package org.h2prob.compiler.internal.solve;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.cone.ConeExtractor;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.TransitionCache;
import org.jspecify.annotations.Nullable;

/** Some solvers set to one question, with what they keep from one task to the next. For one thread. */
public final class Solvers<R> implements AutoCloseable {
    private final Question<R> question;
    private final List<Solver> methods;
    private final Budget budget;

    /** The programs of small cones. The answers of one query have few shapes between them. */
    private final Map<Shape, ProgramRun> shapes = new HashMap<>();

    private @Nullable TransitionCache cache;
    private @Nullable Circuit extracted;
    private @Nullable ConeExtractor extractor;
    private Budget extractorScope;

    private record Shape(IntList starts, IntList inputs) {
        static Shape of(Cone cone) {
            return new Shape(
                    IntArrayList.wrap(cone.starts, cone.size + 1), IntArrayList.wrap(cone.inputs, cone.wireCount()));
        }
    }

    public Solvers(Question<R> question, List<Solver> methods, Budget budget) {
        this.question = question;
        this.methods = methods;
        this.budget = budget;
        extractorScope = budget.scope();
    }

    /** Answers a question about the first output of a circuit. */
    public static <R> Outcome<R> solve(
            Question<R> question, List<Solver> methods, WeightedCircuit circuit, Limits limits, Budget budget) {
        budget.stage("compiling");
        try (Solvers<R> solvers = new Solvers<>(question, methods, budget)) {
            return solvers.solve(circuit, 0, limits, Explanation.UNREAD);
        }
    }

    public Outcome<R> solve(WeightedCircuit circuit, int output, Limits limits, Explanation explanation) {
        tidy();
        try (Budget scope = budget.scope()) {
            return Planner.run(candidates(circuit, output, scope), question, limits, explanation, scope);
        }
    }

    /** Returns what each solver offers for one output. The scope must stay open while the candidates are tried. */
    public List<Candidate<R>> candidates(WeightedCircuit circuit, int output, Budget scope) {
        int literal = circuit.outputs()[output];
        if (Circuit.node(literal) == 0) {
            return List.of(Candidate.of(
                    "no uncertain row matters", 0, allowance -> constant(literal == Circuit.TRUE, circuit, scope)));
        }
        Task<R> task = new Task<>(
                question, circuit, output, extractor(circuit.circuit()).extract(literal, scope), this);
        ProgramRun known = shapes.isEmpty() || task.cone().wireCount() > Tuning.MAX_SHAPE_WIRES
                ? null
                : shapes.get(Shape.of(task.cone()));
        List<Candidate<R>> candidates = new ArrayList<>();
        if (known != null) {
            candidates.add(known.over(task.cone().binding).first(task));
        }
        for (Solver method : methods) {
            candidates.addAll(method.candidates(task));
        }
        return candidates;
    }

    /** Returns the candidate that runs a program that a route has written itself, with the {@link #cache}. */
    public Candidate<R> candidate(BagProgram program, String order, int width, Weights weights) {
        ProgramRun run = new ProgramRun(program, order, width);
        Cost cost = run.cost(question)
                .withTrial(Tuning.FIRST_SPARSE_RUN * Tuning.DECOMPOSITION_WORK_PER_WIRE * program.size(), true);
        return new Candidate<>(
                () -> run.describe(question),
                cost,
                allowance -> Attempt.answered(run.answer(question, weights, null, allowance)));
    }

    public TransitionCache cache() {
        if (cache == null) {
            cache = question.passes() == 0 ? TransitionCache.borrowForGates(budget) : TransitionCache.borrow(budget);
        }
        return cache;
    }

    /** Drops what has piled up. No candidate from before may be tried afterwards. */
    public void tidy() {
        if (cache != null && (cache.isCrowded() || shapes.size() >= Tuning.MAX_SHAPES)) {
            dropCache();
        }
    }

    ConeExtractor extractor(Circuit circuit) {
        if (extractor == null || extracted != circuit) {
            extractor = null;
            extractorScope.close();
            extractorScope = budget.scope();
            extractor = new ConeExtractor(circuit, extractorScope);
            extracted = circuit;
        }
        return extractor;
    }

    /** Keeps a program that has answered a task, if it is small and follows the cone as it stands. */
    void remember(Cone cone, ProgramRun run) {
        if (cone.wireCount() <= Tuning.MAX_SHAPE_WIRES
                && cone.inputs.length <= 4 * Tuning.MAX_SHAPE_WIRES
                && run.program().cost() <= Tuning.MAX_SHAPE_WORK
                && run.program().binding().literals() == cone.literals) {
            shapes.put(Shape.of(cone), run);
        }
    }

    private R constant(boolean value, WeightedCircuit circuit, Budget scope) {
        return question.precision() != null
                ? question.fromBounds(value ? Bounds.ALWAYS : Bounds.NEVER)
                : question.fromDdnnf(
                        Compiled.constant(value, circuit.circuit().variableCount(), scope),
                        circuit.weights(),
                        circuit.rows(),
                        scope);
    }

    private void dropCache() {
        shapes.clear();
        if (cache != null) {
            cache.close();
            cache = null;
        }
    }

    @Override
    public void close() {
        dropCache();
        extractorScope.close();
    }
}
