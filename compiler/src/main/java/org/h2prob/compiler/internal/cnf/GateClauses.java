package org.h2prob.compiler.internal.cnf;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Graph;
import org.h2prob.compiler.internal.nnf.NnfCircuits;

/**
 * Tseitin's clauses for a circuit. Each gate that the output reads gets a variable after the circuit's own, and each
 * model of the circuit extends to exactly one model of the clauses.
 */
public final class GateClauses {
    private final Circuit circuit;
    private final Budget budget;
    private final BitSet read = new BitSet();

    /** The formula's variable for each node that is read. */
    private final int[] variables;

    private final int variableCount;

    /** Takes clauses one at a time, as literals of a {@link Cnf}. */
    public interface Sink<E extends Exception> {
        void add(int... clause) throws E;
    }

    public GateClauses(Circuit circuit, Budget budget) {
        this.circuit = circuit;
        this.budget = budget;
        NnfCircuits.reachable(circuit).stream().map(Circuit::node).forEach(read::set);
        variables = budget.ints(read.length());
        int next = circuit.variableCount();
        for (int node = read.nextSetBit(1); node >= 0; node = read.nextSetBit(node + 1)) {
            variables[node] = circuit.isGate(node) ? next++ : circuit.variable(node);
        }
        variableCount = next;
    }

    public static Cnf of(Circuit circuit, Budget budget) {
        try (Budget scope = budget.scope()) {
            GateClauses clauses = new GateClauses(circuit, scope);
            Cnf.Builder cnf = Cnf.builder(budget).declareVariables(clauses.variableCount);
            clauses.<RuntimeException>forEach(cnf::add);
            return cnf.build();
        }
    }

    public int variableCount() {
        return variableCount;
    }

    public long clauseCount() {
        long forOutput = circuit.output() == Circuit.TRUE ? 0 : 1;
        return forOutput
                + gates().mapToLong(gate -> circuit.inputCount(gate) + 1L).sum();
    }

    /** Passes on the clauses of each gate, and then the one that asserts the output. */
    public <E extends Exception> void forEach(Sink<E> sink) throws E {
        for (int node = read.nextSetBit(1); node >= 0; node = read.nextSetBit(node + 1)) {
            if (circuit.isGate(node)) {
                define(node, sink);
            }
            budget.tick(node);
        }
        if (circuit.output() == Circuit.FALSE) {
            sink.add();
        } else if (circuit.output() != Circuit.TRUE) {
            sink.add(literal(circuit.output()));
        }
    }

    /** Returns the graph of the circuit's wires, whose vertices are the variables of the clauses. */
    public Graph wires() {
        Graph.Builder graph = Graph.builder(variableCount, budget);
        gates().forEach(gate -> {
            for (int i = 0; i < circuit.inputCount(gate); i++) {
                graph.edge(variables[gate], variables[Circuit.node(circuit.input(gate, i))]);
            }
        });
        return graph.build();
    }

    private IntStream gates() {
        return read.stream().filter(circuit::isGate);
    }

    /** A disjunction is a conjunction with its inputs and itself negated. */
    private <E extends Exception> void define(int gate, Sink<E> sink) throws E {
        int flip = circuit.kind(gate) == Circuit.Kind.OR ? 1 : 0;
        int conjunction = Cnf.positive(variables[gate]) ^ flip;
        int count = circuit.inputCount(gate);
        int[] whenAll = new int[count + 1];
        for (int i = 0; i < count; i++) {
            int input = literal(circuit.input(gate, i)) ^ flip;
            sink.add(Cnf.not(conjunction), input);
            whenAll[i] = Cnf.not(input);
        }
        whenAll[count] = conjunction;
        sink.add(whenAll);
    }

    private int literal(int wire) {
        return 2 * variables[Circuit.node(wire)] + (wire & 1);
    }
}
