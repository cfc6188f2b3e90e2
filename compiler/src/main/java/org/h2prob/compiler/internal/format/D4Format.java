package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.FormatException;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * d4's {@code nnf} format. A node is {@code o}, {@code a}, {@code t} or {@code f}, its number and 0, and the first is
 * the root. An edge is a parent, a child, the literals that hold along it, and 0. There is no header, so a file that was
 * cut short shows only by a gate that has no inputs or no reader.
 */
public final class D4Format {
    private static final String KINDS = "ftao";
    private static final int AND = 2;
    private static final int OR = 3;

    private final TokenReader in;
    private final Budget scratch;
    private final NodeLines names;
    private final IntVector kinds;
    private final IntVector lines;

    /** For each node, its last edge, as one more than where that starts in {@link #edges}. */
    private final IntVector heads;

    /** For each edge: the parent's edge before it, the child, the literals, and 0. */
    private final IntVector edges;

    private int variableCount;

    private D4Format(TokenReader in, int minVariables, Budget scratch) {
        this.in = in;
        this.scratch = scratch;
        variableCount = minVariables;
        names = new NodeLines(in, scratch);
        kinds = new IntVector(scratch);
        lines = new IntVector(scratch);
        heads = new IntVector(scratch);
        edges = new IntVector(scratch);
    }

    static NnfFile read(TokenReader in, int minVariables, Budget budget) throws IOException {
        try (Budget scratch = budget.scope()) {
            D4Format file = new D4Format(in, minVariables, scratch);
            do {
                file.readLine();
            } while (NodeLines.advance(in));
            return file.build(budget);
        }
    }

    private void readLine() throws IOException {
        int kind = in.peek().length() == 1 ? KINDS.indexOf(Character.toLowerCase(in.peekChar())) : -1;
        if (kind >= 0) {
            in.next("a node");
            names.define();
            kinds.add(kind);
            lines.add((int) Math.min(in.line(), Integer.MAX_VALUE));
            heads.add(0);
            if (!in.accept("0")) {
                throw in.expected("0");
            }
        } else {
            int parent = names.anyReference();
            if (kinds.get(parent) < AND) {
                throw in.error("node " + names.name(parent) + " is a constant, and cannot have inputs");
            }
            edges.add(heads.get(parent));
            heads.set(parent, edges.size());
            edges.add(names.anyReference());
            while (!in.accept("0")) {
                int literal = NodeLines.literal(in, Cnf.MAX_VARIABLES);
                variableCount = Math.max(variableCount, Nnf.variable(literal) + 1);
                edges.add(literal);
            }
            edges.add(0);
        }
        in.endLine();
    }

    private int before(int edge) {
        return edges.get(edge - 1);
    }

    /** Returns the nodes with each before its inputs. */
    private IntVector fromRoot() throws FormatException {
        int[] readers = scratch.ints(kinds.size());
        for (int node = 0; node < kinds.size(); node++) {
            for (int edge = heads.get(node); edge != 0; edge = before(edge)) {
                readers[edges.get(edge)]++;
            }
        }
        for (int node = 0; node < kinds.size(); node++) {
            if (kinds.get(node) >= AND && (heads.get(node) == 0 || (node > 0 && readers[node] == 0))) {
                throw error(node, heads.get(node) == 0 ? "has no inputs" : "is not the root, and nothing reads it");
            }
        }
        if (readers[0] > 0) {
            throw error(0, "is the root, but is an input of a node");
        }
        IntVector order = new IntVector(scratch);
        order.add(0);
        for (int i = 0; i < order.size(); i++) {
            for (int edge = heads.get(order.get(i)); edge != 0; edge = before(edge)) {
                if (--readers[edges.get(edge)] == 0) {
                    order.add(edges.get(edge));
                }
            }
        }
        for (int node = 0; node < kinds.size(); node++) {
            if (readers[node] > 0) {
                throw error(node, "is on a cycle, or below one");
            }
        }
        return order;
    }

    private FormatException error(int node, String cause) {
        return in.error(lines.get(node), "node " + names.name(node) + " " + cause);
    }

    private NnfFile build(Budget budget) throws FormatException {
        IntVector order = fromRoot();
        NnfFile.Gates gates = new NnfFile.Gates(variableCount, budget);
        int[] nodes = scratch.ints(kinds.size());
        IntVector inputs = new IntVector(scratch);
        IntVector conjuncts = new IntVector(scratch);
        while (!order.isEmpty()) {
            int node = order.pop();
            inputs.clear();
            for (int edge = heads.get(node); edge != 0; edge = before(edge)) {
                conjuncts.clear();
                for (int i = edge + 1; edges.get(i) != 0; i++) {
                    conjuncts.add(edges.get(i));
                }
                conjuncts.add(nodes[edges.get(edge)]);
                inputs.add(gates.and(conjuncts, lines.get(node)));
            }
            nodes[node] = switch (kinds.get(node)) {
                case AND -> gates.and(inputs, lines.get(node));
                case OR -> gates.or(inputs, lines.get(node));
                default -> kinds.get(node);
            };
        }
        return gates.build(nodes[0], in);
    }

    /**
     * Writes the nodes that the root reads. The format has no place for the number of variables, so if the circuit does
     * not read the last one, a root is added that does.
     */
    public static void write(Nnf nnf, Appendable out, Budget budget) throws IOException {
        try (Budget scratch = budget.scope()) {
            BitSet reached = nnf.reachable();
            int[] numbers = scratch.ints(nnf.size());
            out.append("o 1 0\n" + (nnf.root() == Nnf.FALSE ? "f" : "t") + " 2 0\n");
            int next = 3;
            for (int gate = reached.nextSetBit(nnf.firstGate()); gate >= 0; gate = reached.nextSetBit(gate + 1)) {
                budget.tick(gate);
                numbers[gate] = next++;
                out.append("o " + numbers[gate] + " 0\n");
                for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                    int low = Math.min(nnf.left(element), nnf.right(element));
                    int high = Math.max(nnf.left(element), nnf.right(element));
                    if (nnf.isGate(low)) {
                        out.append("a " + next + " 0\n" + next + " " + numbers[low] + " 0\n");
                        out.append(next + " " + numbers[high] + " 0\n" + numbers[gate] + " " + next++ + " 0\n");
                    } else {
                        out.append(edge(nnf, numbers[gate], low, high, numbers));
                    }
                }
            }
            int last = nnf.firstGate() - 2;
            if (nnf.variableCount() == 0 || reached.get(last) || reached.get(last + 1)) {
                out.append(edge(nnf, 1, Nnf.TRUE, nnf.root(), numbers));
            } else {
                out.append(edge(nnf, 1, last, nnf.root(), numbers) + edge(nnf, 1, last + 1, nnf.root(), numbers));
            }
        }
    }

    /** Returns the line of an edge to the conjunction of a literal, or true, and a node. */
    private static String edge(Nnf nnf, int parent, int literal, int node, int[] numbers) {
        return parent + " " + (nnf.isGate(node) ? numbers[node] : 2)
                + (nnf.isLiteral(literal) ? " " + NodeLines.signed(literal) : "")
                + (nnf.isLiteral(node) ? " " + NodeLines.signed(node) : "")
                + " 0\n";
    }
}
