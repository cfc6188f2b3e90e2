package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.theory.classes.DecisionGates;

/**
 * c2d's {@code nnf} format: a line {@code nnf NODES EDGES VARIABLES}, then a node a line, numbered from 0 with the root
 * last. A node is {@code L literal}, {@code A count inputs}, or {@code O variable count inputs}, where the variable is
 * the one decided on, or 0.
 */
public final class C2dFormat {
    private C2dFormat() {}

    /** Published files have more nodes than their headers say, so only too few are an error: the file was cut short. */
    static NnfFile read(TokenReader in, int minVariables, Budget budget) throws IOException {
        try (Budget scratch = budget.scope()) {
            new NodeLines(in, scratch).header("nnf");
            int count = in.nextInt("the number of nodes", 1, Integer.MAX_VALUE);
            in.nextLong("the number of edges", 0, Long.MAX_VALUE);
            int variables = in.nextInt("the number of variables", 0, Cnf.MAX_VARIABLES);
            in.endLine();
            NnfFile.Gates gates = new NnfFile.Gates(Math.max(variables, minVariables), budget);
            IntVector nodes = new IntVector(scratch);
            IntVector inputs = new IntVector(scratch);
            while (NodeLines.advance(in)) {
                if (in.accept("L")) {
                    nodes.add(NodeLines.literal(in, variables));
                } else if (in.accept("A")) {
                    nodes.add(gates.and(readInputs(in, nodes, inputs), in.line()));
                } else if (in.accept("O")) {
                    in.nextInt("the variable decided on", 0, variables);
                    nodes.add(gates.or(readInputs(in, nodes, inputs), in.line()));
                } else {
                    throw in.expected("a node, L, A or O");
                }
                in.endLine();
            }
            if (nodes.size() < count) {
                throw in.error("the file ends after " + nodes.size() + " of the " + count + " nodes of the header");
            }
            return gates.build(nodes.pop(), in);
        }
    }

    private static IntVector readInputs(TokenReader in, IntVector nodes, IntVector inputs) throws IOException {
        inputs.clear();
        for (int left = in.nextInt("the number of inputs", 0, Integer.MAX_VALUE); left > 0; left--) {
            int input = in.nextInt("the number of a node", 0, Integer.MAX_VALUE);
            if (input >= nodes.size()) {
                throw in.error("node " + input + " is not defined above this line");
            }
            inputs.add(nodes.get(input));
        }
        return inputs;
    }

    /** Writes the nodes that the root reads. */
    public static void write(Nnf nnf, Appendable out, Budget budget) throws IOException {
        try (Budget scratch = budget.scope()) {
            int[] numbers = scratch.ints(nnf.size());
            BitSet written = nnf.reachable();
            written.set(Nnf.TRUE, needsTrue(nnf, written));
            writeHeader(nnf, written, numbers, out);
            DecisionGates decisions = new DecisionGates(nnf, scratch);
            for (int node = written.nextSetBit(0); node >= 0; node = written.nextSetBit(node + 1)) {
                budget.tick(node);
                if (nnf.isGate(node)) {
                    writeGate(nnf, node, decisions.variable(node) + 1, numbers, out);
                } else if (nnf.isLiteral(node)) {
                    out.append("L " + NodeLines.signed(node) + "\n");
                } else {
                    out.append(node == Nnf.TRUE ? "A 0\n" : "O 0 0\n");
                }
            }
        }
    }

    /** True is left out where it only pads an element. */
    private static boolean needsTrue(Nnf nnf, BitSet reached) {
        return nnf.root() == Nnf.TRUE
                || reached.stream()
                        .filter(nnf::isGate)
                        .flatMap(gate -> IntStream.range(nnf.start(gate), nnf.end(gate)))
                        .anyMatch(element -> nnf.left(element) == Nnf.TRUE && nnf.right(element) == Nnf.TRUE);
    }

    private static void writeHeader(Nnf nnf, BitSet written, int[] numbers, Appendable out) throws IOException {
        int count = 0;
        long edges = 0;
        for (int node = written.nextSetBit(0); node >= 0; node = written.nextSetBit(node + 1)) {
            int lines = 1;
            if (nnf.isGate(node)) {
                int inputs = nnf.end(node) - nnf.start(node);
                int conjunctions = conjunctionCount(nnf, node);
                lines = inputs == 1 ? 1 : conjunctions + 1;
                edges += 2L * conjunctions + (inputs == 1 ? 0 : inputs);
            }
            count += lines;
            numbers[node] = count - 1;
        }
        out.append("nnf " + count + " " + edges + " " + nnf.variableCount() + "\n");
    }

    /** Writes the conjunctions of a gate, then their disjunction unless there is only one. */
    private static void writeGate(Nnf nnf, int gate, int decided, int[] numbers, Appendable out) throws IOException {
        for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
            if (isConjunction(nnf, element)) {
                out.append("A 2 " + numbers[nnf.left(element)] + " " + numbers[nnf.right(element)] + "\n");
            }
        }
        if (nnf.end(gate) - nnf.start(gate) > 1) {
            int conjunction = numbers[gate] - conjunctionCount(nnf, gate);
            out.append("O " + decided + " " + (nnf.end(gate) - nnf.start(gate)));
            for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                int only = Math.max(nnf.left(element), nnf.right(element));
                out.append(" " + (isConjunction(nnf, element) ? conjunction++ : numbers[only]));
            }
            out.append('\n');
        }
    }

    private static int conjunctionCount(Nnf nnf, int gate) {
        return (int) IntStream.range(nnf.start(gate), nnf.end(gate))
                .filter(element -> isConjunction(nnf, element))
                .count();
    }

    private static boolean isConjunction(Nnf nnf, int element) {
        return nnf.left(element) != Nnf.TRUE && nnf.right(element) != Nnf.TRUE;
    }
}
