package org.h2prob.compiler.internal.cnf.pswidth;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/**
 * Compiles a formula along a branch decomposition of PS-width k to a structured d-DNNF with at most k³ conjunctions to
 * a node (Capelli, Theorem 3.9 and Algorithm 4).
 *
 * <p>The gate of a shape holds the assignments with that supply which satisfy every clause below the node that the
 * credit does not. The negation, which the thesis does not build, takes a second gate for the assignments with that
 * supply which fail to, and a third for all assignments with that supply.
 */
public final class PsWidthCompiler {
    private final Shapes shapes;
    private final Vtree tree;
    private final boolean negate;
    private final NnfBuilder out;
    private final Budget budget;

    /** The gates of each node whose parent is yet to come. */
    private final Int2ObjectOpenHashMap<Gates> waiting = new Int2ObjectOpenHashMap<>();

    /** Two gates for each shape, by supply and then credit, and one for each supply. */
    private record Gates(int[] satisfying, int[] failing, int[] all) {
        long bytes() {
            return 100 + Integer.BYTES * ((long) satisfying.length + failing.length + all.length);
        }
    }

    private PsWidthCompiler(Shapes shapes, boolean negate, NnfBuilder out, Budget budget) {
        this.shapes = shapes;
        this.tree = shapes.tree;
        this.negate = negate;
        this.out = out;
        this.budget = budget;
    }

    public static Compiled compile(Shapes shapes, boolean negate, Budget budget) {
        NnfBuilder out = new NnfBuilder(shapes.cnf.variableCount(), budget);
        // The vtree is what is left when the clauses are cut off (Capelli, Figure 3.1).
        Vtree vtree = Vtrees.reduced(shapes.tree, leaf -> leaf < shapes.cnf.variableCount(), budget);
        if (shapes.tree.size() == 0) {
            return new Compiled(out.build(Nnf.TRUE), Nnf.FALSE, vtree);
        }
        try (Budget scope = budget.scope()) {
            Gates root = new PsWidthCompiler(shapes, negate, out, scope).run();
            return new Compiled(out.build(root.satisfying[0]), negate ? root.failing[0] : Compiled.NO_NEGATION, vtree);
        }
    }

    private Gates run() {
        for (int node = 0; node < tree.size(); node++) {
            budget.tick(node);
            long count = (long) shapes.supplyCount(node) * shapes.creditCount(node);
            budget.reserve(100 + Integer.BYTES * (2 * count + shapes.supplyCount(node)));
            int length = Math.toIntExact(count);
            Gates gates = new Gates(new int[length], new int[length], new int[shapes.supplyCount(node)]);
            if (tree.isLeaf(node)) {
                leaf(node, gates);
            } else {
                Gates left = waiting.remove(tree.left(node));
                Gates right = waiting.remove(tree.right(node));
                join(node, gates, left, right);
                budget.release(left.bytes() + right.bytes());
            }
            waiting.put(node, gates);
        }
        return waiting.remove(tree.root());
    }

    private void leaf(int node, Gates gates) {
        int variable = tree.variable(node);
        if (variable >= shapes.cnf.variableCount()) {
            gates.all[0] = Nnf.TRUE;
            for (int credit = 0; credit < shapes.creditCount(node); credit++) {
                (shapes.isPaid(node, credit) ? gates.satisfying : gates.failing)[credit] = Nnf.TRUE;
            }
            return;
        }
        for (int sign = 0; sign < 2; sign++) {
            int supply = shapes.supply(node, sign);
            gates.all[supply] = shapes.supplyCount(node) == 1 ? Nnf.TRUE : Nnf.literal(variable, sign == 0);
            gates.satisfying[supply] = gates.all[supply];
        }
    }

    private void join(int node, Gates gates, Gates left, Gates right) {
        int leftNode = tree.left(node);
        int rightNode = tree.right(node);
        int width = right.all.length;
        int credits = shapes.creditCount(node);
        try (Budget scope = budget.scope()) {
            // Lists the pairs of the children's supplies under the supply that they generate; 0 ends a list.
            int[] heads = scope.ints(gates.all.length);
            int[] links = scope.ints((long) left.all.length * width);
            for (int pair = 0; pair < links.length; pair++) {
                links[pair] = heads[shapes.supply(node, pair)];
                heads[shapes.supply(node, pair)] = pair + 1;
            }
            for (int shape = 0; shape < gates.satisfying.length; shape++) {
                budget.tick(shape);
                int credit = shape % credits;
                for (int pass = 0; pass < (negate ? 2 : 1); pass++) {
                    for (int pair = heads[shape / credits] - 1; pair >= 0; pair = links[pair] - 1) {
                        int a = pair / width;
                        int b = pair % width;
                        int shapeA = a * shapes.creditCount(leftNode) + shapes.credit(leftNode, credit, rightNode, b);
                        int shapeB = b * shapes.creditCount(rightNode) + shapes.credit(rightNode, credit, leftNode, a);
                        if (pass == 0) {
                            out.element(left.satisfying[shapeA], right.satisfying[shapeB]);
                        } else if (right.satisfying[shapeB] == Nnf.FALSE) {
                            out.element(left.all[a], right.all[b]);
                        } else {
                            out.element(left.failing[shapeA], right.all[b]);
                            out.element(left.satisfying[shapeA], right.failing[shapeB]);
                        }
                    }
                    (pass == 0 ? gates.satisfying : gates.failing)[shape] = out.gate();
                }
            }
            for (int supply = 0; negate && supply < heads.length; supply++) {
                for (int pair = heads[supply] - 1; pair >= 0; pair = links[pair] - 1) {
                    out.element(left.all[pair / width], right.all[pair % width]);
                }
                gates.all[supply] = out.gate();
            }
        }
    }
}
