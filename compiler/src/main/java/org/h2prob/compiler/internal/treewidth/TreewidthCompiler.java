package org.h2prob.compiler.internal.treewidth;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.Machine;
import org.h2prob.compiler.internal.tape.Structured;
import org.h2prob.compiler.internal.tape.Tape;

/**
 * Theorem 3.3 of Amarilli, Monet and Senellart, "Connecting Width and Structure in Knowledge Compilation": a circuit of
 * size n and treewidth k, negation included, has a d-SDNNF that is built in time n · 2^O(k).
 *
 * <p>A live gate has three states here (false; true and justified; true and not yet), so a bag has at most 3^(k+1) and
 * a bit for the output. Most have far fewer. All methods throw {@link TooWideException} rather than go past the limit.
 */
public final class TreewidthCompiler {
    /** A recorded circuit is large past this many conjunctions for each wire, unless it is small in all. */
    private static final int LARGE_PER_WIRE = 8;

    private static final int SMALL = 1000;
    private static final long BYTES_PER_ELEMENT = 128;
    private static final double WORK_PER_ELEMENT = 8;

    private TreewidthCompiler() {}

    public static Structured compile(Circuit circuit, Budget budget) {
        return compile(circuit, Limit.STANDARD, budget);
    }

    /** Returns the d-SDNNF along the cheapest decomposition found. */
    public static Structured compile(Circuit circuit, Limit limit, Budget budget) {
        if (Circuit.node(circuit.output()) == 0) {
            return constant(circuit, budget);
        }
        budget.stage("compiling");
        try (Budget scope = budget.scope();
                Machine machine = Machine.borrowForGates(budget)) {
            Cone cone = cone(circuit, scope);
            TapeSearch<Structured> search =
                    new TapeSearch<>(cone, limit, machine, scope, (tape, allowed) -> tape.record(allowed, budget));
            Structured first = search.run();
            int size = first.nnf().elementCount();
            // A trial that was quick enough may still have made a large circuit, and every question pays for its size.
            boolean isLarge = size > (long) LARGE_PER_WIRE * cone.wireCount()
                    && size > SMALL
                    && budget.allows(BYTES_PER_ELEMENT * size);
            Structured second = isLarge ? search.runDecomposed(WORK_PER_ELEMENT * size) : null;
            return second != null && second.nnf().elementCount() < size ? second : first;
        }
    }

    /**
     * Returns the d-SDNNF along a given decomposition of the graph whose vertices are the circuit's nodes and whose
     * edges are its wires. The result is right even if the decomposition is not.
     */
    public static Structured compile(Circuit circuit, TreeDecomposition decomposition, Budget budget) {
        if (Circuit.node(circuit.output()) == 0) {
            return constant(circuit, budget);
        }
        try (Budget scope = budget.scope();
                Machine machine = Machine.borrowForGates(budget)) {
            int[] parents = scope.ints(decomposition.bagCount());
            int[] topBags = scope.ints(circuit.size());
            for (int bag = 0; bag < parents.length; bag++) {
                parents[bag] = decomposition.parent(bag);
                for (int i = 0; i < decomposition.bagSize(bag); i++) {
                    topBags[decomposition.vertex(bag, i)] = bag;
                }
            }
            Cone cone = cone(circuit, scope).withoutTerms();
            BagTree tree = new BagTree(parents, decomposition::bagSize, scope);
            Tape tape = BagOrder.slice(cone, tree, node -> topBags[cone.origins[node]], machine, scope);
            return new BoundTape(tape, cone.binding, "given").record(Limit.STANDARD, budget);
        }
    }

    /**
     * Returns the probability of the output without recording the d-SDNNF, so at widths where that would not fit.
     *
     * @param weights probabilities, which sum to 1 for each variable
     * @param belowDoubles whether a result that no double can hold must still be right, as for its logarithm
     */
    public static Chance probability(
            Circuit circuit, Weights weights, boolean belowDoubles, Limit limit, Budget budget) {
        budget.stage("compiling");
        try (Budget scope = budget.scope()) {
            Outputs outputs =
                    new Outputs(circuit, new int[] {circuit.output()}).withoutCertainVariables(weights, scope);
            try (ConeWeigher weigher = new ConeWeigher(outputs.circuit(), weights, belowDoubles, scope)) {
                return weigher.weigh(outputs.literals()[0], limit);
            }
        }
    }

    private static Cone cone(Circuit circuit, Budget budget) {
        try (Budget scope = budget.scope()) {
            return new ConeExtractor(circuit, scope).extract(circuit.output(), budget);
        }
    }

    private static Structured constant(Circuit circuit, Budget budget) {
        int root = circuit.output() == Circuit.TRUE ? Nnf.TRUE : Nnf.FALSE;
        Nnf nnf = new NnfBuilder(circuit.variableCount(), budget).build(root);
        return new Structured(nnf, root ^ 1, Vtree.builder(budget).build());
    }
}
