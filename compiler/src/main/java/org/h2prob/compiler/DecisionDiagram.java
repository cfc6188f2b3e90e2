package org.h2prob.compiler;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.nnf.NnfCircuits;
import org.h2prob.compiler.internal.theory.classes.Classifier;
import org.h2prob.compiler.internal.theory.diagram.Levelling;
import org.h2prob.compiler.internal.theory.diagram.Linearisation;
import org.h2prob.compiler.internal.theory.diagram.PathSweep;
import org.h2prob.compiler.internal.theory.diagram.ReducedObdd;
import org.h2prob.compiler.internal.theory.structured.CompleteNnf;
import org.h2prob.compiler.internal.theory.structured.Completion;
import org.h2prob.compiler.internal.theory.structured.Restriction;
import org.jspecify.annotations.Nullable;

/**
 * A binary decision diagram that may have choices: an nBDD. Immutable.
 *
 * <p>A <em>test</em> goes on to its low or high child as its variable is false or true, and a <em>choice</em> to either.
 * An assignment is accepted if some path leads from the root to {@link #TRUE}. Nodes are numbered with children before
 * parents. {@code CircuitClass.classify(diagram.toDnnf(budget), budget)} tells what kind of diagram it is.
 */
public final class DecisionDiagram {
    /** The sink that rejects. */
    public static final int FALSE = 0;

    /** The sink that accepts. */
    public static final int TRUE = 1;

    private static final int CHOICE = -1;

    /** The variable, low child and high child of each node. */
    private final int[] nodes;

    private final int size;
    private final int root;
    private final int variableCount;
    private final int @Nullable [] order;

    private DecisionDiagram(int[] nodes, int size, int root, int variableCount, int @Nullable [] order) {
        this.nodes = nodes;
        this.size = size;
        this.root = Objects.checkIndex(root, size);
        this.variableCount = variableCount;
        this.order = order;
    }

    /** Returns a builder of a diagram over this many variables, whose memory counts against the budget. */
    public static Builder builder(int variableCount, Budget budget) {
        return new Builder(variableCount, budget);
    }

    /**
     * Returns the reduced OBDD of a compiled circuit, which is unique for an order.
     *
     * @throws IllegalArgumentException if the order repeats a variable, or lacks one that the circuit reads
     */
    public static DecisionDiagram reduced(Dnnf circuit, int[] order, Budget budget) {
        return ReducedObdd.of(circuit.nnf, order, budget);
    }

    /** As {@link #reduced(Dnnf, int[], Budget)}, for any circuit, built gate by gate. */
    public static DecisionDiagram reduced(Circuit circuit, int[] order, Budget budget) {
        return ReducedObdd.of(circuit, order, budget);
    }

    /**
     * Returns a complete ordered diagram for a structured circuit, which is unambiguous if the circuit is deterministic.
     * Width w becomes at most 3w + 1 if every vtree node has a leaf for a child, and w to the power O(log n) otherwise.
     *
     * @throws IllegalStateException if no vtree structures the circuit
     */
    public static DecisionDiagram of(Dnnf circuit, Budget budget) {
        try (Budget scratch = budget.scope()) {
            CompleteNnf complete = Completion.of(circuit.structure(scratch), scratch);
            return Linearisation.of(complete, circuit.variableCount(), budget);
        }
    }

    /**
     * Returns a complete unambiguous OBDD of width at most 3^(k+1), in time linear in the circuit.
     *
     * @param path a decomposition of width k of the graph whose vertices are the circuit's nodes and whose edges are its
     *     wires, in which each bag is the parent of the one before
     * @throws IllegalArgumentException if it is not
     */
    public static DecisionDiagram unambiguous(Circuit circuit, TreeDecomposition path, Budget budget) {
        return PathSweep.compile(circuit, path, budget);
    }

    /** As {@link #unambiguous(Circuit, TreeDecomposition, Budget)}, along the narrowest path that heuristics find. */
    public static DecisionDiagram unambiguous(Circuit circuit, Budget budget) {
        return PathSweep.compile(circuit, budget);
    }

    /** Returns the number of variables, which includes those that are never tested. */
    public int variableCount() {
        return variableCount;
    }

    /** Returns the number of nodes, with both sinks. */
    public int size() {
        return size;
    }

    /** Returns the node at which paths start. */
    public int root() {
        return root;
    }

    /** Returns whether a node is a test, and not a choice or a sink. */
    public boolean isTest(int node) {
        return node > TRUE && variable(node) != CHOICE;
    }

    /** Returns the variable of a test. */
    public int variable(int test) {
        return nodes[3 * test];
    }

    /** Returns where a test goes if its variable is false, or one child of a choice. */
    public int low(int node) {
        return nodes[3 * node + 1];
    }

    /** Returns where a test goes if its variable is true, or the other child of a choice. */
    public int high(int node) {
        return nodes[3 * node + 2];
    }

    /** Returns the order that the tests follow on every path, if the diagram was built for one. */
    public Optional<int[]> order() {
        return Optional.ofNullable(order).map(int[]::clone);
    }

    /** Returns the most tests of one variable. The width of an ordered diagram is that of its {@link #complete} form. */
    public int width() {
        Int2IntOpenHashMap tests = new Int2IntOpenHashMap();
        return IntStream.range(0, size)
                .filter(this::isTest)
                .map(node -> tests.addTo(variable(node), 1) + 1)
                .max()
                .orElse(0);
    }

    /** Returns whether the assignment in which exactly the given variables are true is accepted, in linear time. */
    public boolean evaluate(IntPredicate isTrue) {
        BitSet accepts = new BitSet();
        accepts.set(TRUE);
        for (int node = TRUE + 1; node <= root; node++) {
            boolean byLow = accepts.get(low(node));
            boolean byHigh = accepts.get(high(node));
            accepts.set(node, !isTest(node) ? byLow || byHigh : isTrue.test(variable(node)) ? byHigh : byLow);
        }
        return accepts.get(root);
    }

    /**
     * Returns the diagram with every variable of an order tested on every path. It is at most as many times larger as
     * there are variables.
     *
     * @throws IllegalArgumentException if the tests do not follow the order
     */
    public DecisionDiagram complete(int[] order, Budget budget) {
        return Levelling.complete(this, order, budget);
    }

    /**
     * Returns the diagram with the tests of some variables decided, in linear time. It is no wider, and if it was
     * complete, it is so on the other variables.
     *
     * @param literals the literals to make true, from {@link Cnf#positive} and {@link Cnf#negative}
     */
    public DecisionDiagram condition(int[] literals, Budget budget) {
        return Levelling.condition(this, Restriction.literals(literals, variableCount), budget);
    }

    /** Returns the diagram as a circuit, in linear time. */
    public Circuit toCircuit(Budget budget) {
        try (Budget scratch = budget.scope()) {
            return NnfCircuits.toCircuit(toNnf(scratch), budget);
        }
    }

    /**
     * Returns a free diagram as a DNNF of linear size, which is structured if the diagram is ordered.
     *
     * @throws IllegalStateException if a path to {@link #TRUE} tests a variable twice
     */
    public Dnnf toDnnf(Budget budget) {
        Nnf nnf = toNnf(budget);
        try (Budget scratch = budget.scope()) {
            return new Dnnf(nnf, free(nnf, scratch).knownVtree());
        }
    }

    /**
     * As {@link #toDnnf}, for a diagram in which an assignment has at most one path to {@link #TRUE}.
     *
     * @throws IllegalStateException also if that is false, or the diagram has no order and it cannot be proved
     */
    public Ddnnf toDdnnf(Budget budget) {
        Nnf nnf = toNnf(budget);
        try (Budget scratch = budget.scope()) {
            Classifier classifier = free(nnf, scratch);
            CircuitClass.Membership unambiguous = classifier.determinism();
            if (unambiguous != CircuitClass.Membership.YES) {
                throw new IllegalStateException(
                        unambiguous == CircuitClass.Membership.NO
                                ? "The diagram is ambiguous: an assignment has two accepting paths"
                                : "The diagram cannot be proved unambiguous");
            }
            return new Ddnnf(nnf, classifier.knownVtree());
        }
    }

    private Classifier free(Nnf nnf, Budget budget) {
        Classifier classifier = new Classifier(nnf, order == null ? null : Vtree.rightLinear(order, budget), budget);
        Classifier.SharedVariable shared = classifier.sharedVariable();
        if (shared != null) {
            throw new IllegalStateException("A path of the diagram tests variable " + shared.variable() + " twice");
        }
        return classifier;
    }

    private Nnf toNnf(Budget budget) {
        try (Budget scratch = budget.scope()) {
            NnfBuilder out = new NnfBuilder(variableCount, budget);
            int[] gates = scratch.ints(size);
            gates[TRUE] = Nnf.TRUE;
            for (int node = TRUE + 1; node <= root; node++) {
                out.element(isTest(node) ? Nnf.literal(variable(node), false) : Nnf.TRUE, gates[low(node)]);
                out.element(isTest(node) ? Nnf.literal(variable(node), true) : Nnf.TRUE, gates[high(node)]);
                gates[node] = out.gate();
            }
            return out.build(gates[root]);
        }
    }

    /** Makes diagrams from the sinks up, and shares or drops no node. Not thread-safe. */
    public static final class Builder {
        private final int variableCount;
        private final Budget budget;
        private int[] nodes = new int[24];
        private int size = 2;

        private Builder(int variableCount, Budget budget) {
            this.variableCount = variableCount;
            this.budget = budget;
        }

        /** Adds a test, and returns it. */
        public int test(int variable, int low, int high) {
            return add(Objects.checkIndex(variable, variableCount), low, high);
        }

        /** Adds a choice between two nodes, and returns it. */
        public int choice(int one, int other) {
            return add(CHOICE, one, other);
        }

        /** Returns the diagram with this root, in constant time. */
        public DecisionDiagram build(int root) {
            return new DecisionDiagram(nodes, size, root, variableCount, null);
        }

        /**
         * Returns the ordered diagram with this root, in linear time.
         *
         * @throws IllegalArgumentException if the tests do not follow the order
         */
        public DecisionDiagram build(int root, int[] order) {
            DecisionDiagram diagram = new DecisionDiagram(nodes, size, root, variableCount, order.clone());
            try (Budget scratch = budget.scope()) {
                Levelling.levels(diagram, order, scratch);
            }
            return diagram;
        }

        private int add(int variable, int low, int high) {
            nodes = budget.grow(nodes, 3L * size + 3);
            nodes[3 * size] = variable;
            nodes[3 * size + 1] = Objects.checkIndex(low, size);
            nodes[3 * size + 2] = Objects.checkIndex(high, size);
            budget.tick(size);
            return size++;
        }
    }
}
