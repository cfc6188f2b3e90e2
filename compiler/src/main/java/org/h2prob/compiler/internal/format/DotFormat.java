package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.nnf.Nnf;

/** Draws circuits for Graphviz, with the output on top. A wire that ends in a circle is negated. */
public final class DotFormat {
    private static final String START = "digraph circuit {\n  node [shape=circle];\n  edge [arrowhead=none];\n";

    private DotFormat() {}

    /** Draws all nodes of a circuit, with the given name for each variable. */
    public static void write(Circuit circuit, IntFunction<String> names, Appendable out, Budget budget)
            throws IOException {
        out.append(START).append("  output [shape=plaintext];\n");
        if (Circuit.node(circuit.output()) == Circuit.node(Circuit.FALSE)) {
            box("n0", Boolean.toString(circuit.output() == Circuit.TRUE), out);
            wire("output", "n0", false, out);
        } else {
            wire("output", "n" + Circuit.node(circuit.output()), Circuit.isNegated(circuit.output()), out);
        }
        for (int node = 1; node < circuit.size(); node++) {
            if (circuit.isGate(node)) {
                gate("n" + node, circuit.kind(node) == Circuit.Kind.AND, out);
            } else {
                box("n" + node, names.apply(circuit.variable(node)), out);
            }
            for (int i = 0; i < circuit.inputCount(node); i++) {
                int input = circuit.input(node, i);
                wire("n" + node, "n" + Circuit.node(input), Circuit.isNegated(input), out);
            }
            budget.tick(node);
        }
        out.append("}\n");
    }

    /** Draws the nodes that a compiled circuit's root reads, with the given name for each variable. */
    public static void write(Nnf nnf, IntFunction<String> names, Appendable out, Budget budget) throws IOException {
        out.append(START);
        BitSet read = nnf.reachable();
        for (int node = read.nextSetBit(0); node >= 0; node = read.nextSetBit(node + 1)) {
            if (nnf.isGate(node)) {
                writeGate(nnf, node, out);
            } else if (nnf.isLiteral(node)) {
                box("n" + node, (Nnf.isPositive(node) ? "" : "¬ ") + names.apply(Nnf.variable(node)), out);
            } else if (node == nnf.root()) {
                box("n" + node, Boolean.toString(node == Nnf.TRUE), out);
            }
            budget.tick(node);
        }
        out.append("}\n");
    }

    private static void writeGate(Nnf nnf, int node, Appendable out) throws IOException {
        boolean single = nnf.end(node) - nnf.start(node) == 1;
        gate("n" + node, single, out);
        for (int element = nnf.start(node); element < nnf.end(node); element++) {
            int left = nnf.left(element);
            int right = nnf.right(element);
            String parent = "n" + node;
            if (left == Nnf.TRUE || right == Nnf.TRUE) {
                wire(parent, "n" + Math.max(left, right), false, out);
                continue;
            }
            if (!single) {
                gate("e" + element, true, out);
                wire(parent, "e" + element, false, out);
                parent = "e" + element;
            }
            wire(parent, "n" + left, false, out);
            wire(parent, "n" + right, false, out);
        }
    }

    private static void gate(String id, boolean conjunction, Appendable out) throws IOException {
        out.append("  " + id + " [label=\"" + (conjunction ? "∧" : "∨") + "\"];\n");
    }

    private static void box(String id, String text, Appendable out) throws IOException {
        // Graphviz reads both backslash escapes and HTML entities in a label.
        String label = text.replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("&", "&amp;")
                .replaceAll("\\p{Cntrl}", " ");
        out.append("  " + id + " [shape=box, label=\"" + label + "\"];\n");
    }

    private static void wire(String from, String to, boolean negated, Appendable out) throws IOException {
        out.append("  " + from + " -> " + to + (negated ? " [arrowhead=odot];\n" : ";\n"));
    }
}
