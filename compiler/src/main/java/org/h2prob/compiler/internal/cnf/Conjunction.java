package org.h2prob.compiler.internal.cnf;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/** Conjoins circuits that share no variable, and gives their variables back the numbers of the whole formula. */
final class Conjunction {
    private final NnfBuilder out;
    private final Vtree.Builder vtree;
    private final boolean negate;
    private final Budget budget;
    private int root = Nnf.TRUE;
    private int negation = Nnf.FALSE;
    private int vtreeRoot = Vtree.NONE;
    private boolean structured = true;

    Conjunction(int variableCount, boolean negate, Budget budget) {
        this.negate = negate;
        this.budget = budget;
        out = new NnfBuilder(variableCount, budget);
        vtree = Vtree.builder(budget);
    }

    boolean isFalse() {
        return root == Nnf.FALSE;
    }

    void addFalse() {
        conjoin(Nnf.FALSE, Nnf.TRUE);
    }

    void addLiteral(int variable, boolean value) {
        conjoin(Nnf.literal(variable, value), Nnf.literal(variable, !value));
        vtreeRoot = vtree.join(vtreeRoot, vtree.leaf(variable));
    }

    /** Copies the gates that the part's roots read. */
    void add(Compiled part, int[] names) {
        Nnf nnf = part.nnf();
        try (Budget scope = budget.scope()) {
            int[] images = scope.ints(nnf.size());
            images[Nnf.TRUE] = Nnf.TRUE;
            BitSet read = nnf.reachable();
            if (negate) {
                read.or(part.negated().reachable());
            }
            for (int node = read.nextSetBit(Nnf.TRUE + 1); node >= 0; node = read.nextSetBit(node + 1)) {
                if (nnf.isLiteral(node)) {
                    images[node] = Nnf.literal(names[Nnf.variable(node)], Nnf.isPositive(node));
                } else {
                    for (int element = nnf.start(node); element < nnf.end(node); element++) {
                        out.element(images[nnf.left(element)], images[nnf.right(element)]);
                    }
                    images[node] = out.gate();
                }
            }
            conjoin(images[nnf.root()], negate ? images[part.negation()] : Compiled.NO_NEGATION);
            Vtree tree = part.vtree();
            if (tree == null) {
                structured = false;
            } else if (structured && tree.size() > 0) {
                addVtree(tree, names, scope.ints(tree.size()));
            }
        }
    }

    Compiled build() {
        return new Compiled(
                out.build(root), negate ? negation : Compiled.NO_NEGATION, structured ? vtree.build() : null);
    }

    private void addVtree(Vtree tree, int[] names, int[] images) {
        for (int node = 0; node < tree.size(); node++) {
            images[node] = tree.isLeaf(node)
                    ? vtree.leaf(names[tree.variable(node)])
                    : vtree.join(images[tree.left(node)], images[tree.right(node)]);
        }
        vtreeRoot = vtree.join(vtreeRoot, images[tree.root()]);
    }

    private void conjoin(int node, int negatedNode) {
        if (negate) {
            negation = Decisions.negateConjunction(out, root, negation, negatedNode);
        }
        root = out.and(root, node);
    }
}
