package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.theory.sdd.CanonicalSdd;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;

/**
 * The SDD package's {@code sdd} format: a line {@code sdd NODES}, then a node a line with the root last. A node is
 * {@code F id}, {@code T id}, {@code L id vtree literal} or {@code D id vtree count}, with that many primes and subs.
 *
 * <p>Vtree nodes are named by their in-order rank. The reader passes over them, so it needs no vtree file. The format
 * does not say how many variables there are, so the writer adds a comment {@code c variables N}, which the reader honours.
 */
public final class SddFormat {
    private static final int DECISION = -1;

    private SddFormat() {}

    /** Moves to the first line that is no comment, and returns the number of variables that a comment gave, or 0. */
    static int skipComments(TokenReader in) throws IOException {
        int variables = 0;
        boolean hasLine = in.hasStarted() || in.nextLine();
        while (hasLine && Character.toLowerCase(in.peekChar()) == 'c') {
            if (in.accept("c") && in.accept("variables") && in.peek().matches("[0-9]+")) {
                variables = in.nextInt("the number of variables", 0, Cnf.MAX_VARIABLES);
            }
            hasLine = in.nextLine();
        }
        return variables;
    }

    static NnfFile read(TokenReader in, int minVariables, Budget budget) throws IOException {
        try (Budget scratch = budget.scope()) {
            NodeLines names = new NodeLines(in, scratch);
            names.header("sdd");
            int count = in.nextInt("the number of nodes", 1, Integer.MAX_VALUE);
            in.endLine();
            // Gates are numbered after the literals, so none can be made until the largest variable is known.
            IntVector nodes = new IntVector(scratch);
            PairVector endsAndLines = new PairVector(scratch);
            PairVector elements = new PairVector(scratch);
            int variables = minVariables;
            while (names.next(count)) {
                int node = readNode(in, names, elements);
                variables = Math.max(variables, Nnf.variable(node) + 1);
                nodes.add(node);
                endsAndLines.add(elements.size(), (int) Math.min(in.line(), Integer.MAX_VALUE));
                in.endLine();
            }
            NnfFile.Gates gates = new NnfFile.Gates(variables, budget);
            int element = 0;
            for (int node = 0; node < count; node++) {
                if (nodes.get(node) == DECISION) {
                    for (; element < endsAndLines.first(node); element++) {
                        gates.element(nodes.get(elements.first(element)), nodes.get(elements.second(element)));
                    }
                    nodes.set(node, gates.gate(endsAndLines.second(node)));
                }
            }
            return gates.build(nodes.pop(), in);
        }
    }

    private static int readNode(TokenReader in, NodeLines names, PairVector elements) throws IOException {
        int kind = in.peek().length() == 1 ? "FTLD".indexOf(Character.toUpperCase(in.peekChar())) : -1;
        if (kind < 0) {
            throw in.expected("a node, F, T, L or D");
        }
        boolean isLiteral = in.next("a node").equalsIgnoreCase("L");
        names.define();
        if (kind <= Nnf.TRUE) {
            return kind;
        }
        in.nextInt("a node of the vtree", 0, Integer.MAX_VALUE);
        if (isLiteral) {
            return NodeLines.literal(in, Cnf.MAX_VARIABLES);
        }
        for (int left = in.nextInt("the number of elements", 1, Integer.MAX_VALUE); left > 0; left--) {
            elements.add(names.reference(), names.reference());
        }
        return DECISION;
    }

    /**
     * Writes an SDD over the variables of its vtree, and at least this many. {@link VtreeFormat#write} writes the vtree.
     *
     * <p>The SDD package needs a variable. So true over none is written as ¬x₁, which has one model too.
     */
    public static void write(CanonicalSdd sdd, int minVariables, Appendable out, Budget budget) throws IOException {
        VtreeIndex index = sdd.index();
        int variables = Math.max(minVariables, index.variableBound());
        if (variables == 0 && sdd.root() == Nnf.TRUE) {
            out.append("c variables 1\nsdd 1\nL 0 0 -1\n");
            return;
        }
        try (Budget scratch = budget.scope()) {
            BitSet written = new BitSet();
            written.set(sdd.root());
            for (int element = 0; element < sdd.elementCount(); element++) {
                written.set(sdd.prime(element));
                written.set(sdd.sub(element));
            }
            int[] numbers = scratch.ints(sdd.size());
            int left = written.cardinality();
            out.append("c variables " + variables + "\nsdd " + left + "\n");
            for (int node = written.nextSetBit(0); node >= 0; node = written.nextSetBit(node + 1)) {
                budget.tick(node);
                numbers[node] = --left; // The SDD package gives the root the number 0.
                if (node <= Nnf.TRUE) {
                    out.append((node == Nnf.TRUE ? "T " : "F ") + left);
                } else if (node < sdd.firstDecision()) {
                    int leaf = index.leaf(Nnf.variable(node));
                    out.append("L " + left + " " + index.inOrder(leaf) + " " + NodeLines.signed(node));
                } else {
                    out.append("D " + left + " " + index.inOrder(sdd.level(node)) + " "
                            + (sdd.end(node) - sdd.start(node)));
                    for (int element = sdd.start(node); element < sdd.end(node); element++) {
                        out.append(" " + numbers[sdd.prime(element)] + " " + numbers[sdd.sub(element)]);
                    }
                }
                out.append('\n');
            }
        }
    }
}
