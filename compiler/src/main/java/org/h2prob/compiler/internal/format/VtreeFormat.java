package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.Locale;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.FormatException;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/**
 * The SDD package's {@code vtree} format: a line {@code vtree NODES}, then {@code L id variable} for a leaf and {@code
 * I id left right} for an inner node, children first. Variables count from 1.
 */
public final class VtreeFormat {
    private VtreeFormat() {}

    public static Vtree read(TokenReader in, Budget budget) throws IOException {
        try (Budget scratch = budget.scope()) {
            NodeLines lines = new NodeLines(in, scratch);
            lines.header("vtree");
            int count = in.nextInt("the number of nodes", 0, Integer.MAX_VALUE);
            in.endLine();
            Vtree.Builder vtree = Vtree.builder(budget);
            try {
                while (lines.next(count)) {
                    if (in.accept("L")) {
                        lines.define();
                        leaf(vtree, in.nextInt("a variable", 1, Cnf.MAX_VARIABLES), in);
                    } else if (in.accept("I")) {
                        lines.define();
                        vtree.join(lines.reference(), lines.reference());
                    } else {
                        throw in.expected("a node, L or I");
                    }
                    in.endLine();
                }
                return vtree.build();
            } catch (IllegalArgumentException e) {
                throw in.error(String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT));
            }
        }
    }

    private static void leaf(Vtree.Builder vtree, int variable, TokenReader in) throws FormatException {
        try {
            vtree.leaf(variable - 1);
        } catch (IllegalArgumentException e) {
            throw in.error("variable " + variable + " is at two leaves");
        }
    }

    /**
     * Names each node by its rank in an in-order walk, as an {@code sdd} file does. The SDD package rejects a vtree with no
     * node, so that of a constant gets one variable.
     */
    public static void write(Vtree vtree, Appendable out, Budget budget) throws IOException {
        if (vtree.size() == 0) {
            out.append("vtree 1\nL 0 1\n");
            return;
        }
        try (Budget scratch = budget.scope()) {
            Vtree ordered = Vtrees.normalised(vtree, scratch);
            VtreeIndex index = new VtreeIndex(ordered, scratch);
            out.append("vtree " + ordered.size() + "\n");
            for (int node = 0; node < ordered.size(); node++) {
                budget.tick(node);
                if (ordered.isLeaf(node)) {
                    out.append("L " + index.inOrder(node) + " " + (ordered.variable(node) + 1) + "\n");
                } else {
                    out.append("I " + index.inOrder(node) + " " + index.inOrder(ordered.left(node)) + " "
                            + index.inOrder(ordered.right(node)) + "\n");
                }
            }
        }
    }
}
