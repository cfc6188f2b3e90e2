package org.h2prob.compiler.internal.theory.structured;

import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * The conjunction of two DNNFs that one vtree structures (Capelli, Theorem 1.58). It has a gate for each pair of their
 * <em>items</em>, which are nodes and elements, that the pair of the roots needs. So it is no larger than a constant times
 * the product of their sizes. It is deterministic if both are.
 *
 * <p>AND distributes over the disjunctions of both. What is left is (a₁ ∧ a₂) ∧ (b₁ ∧ b₂), split at the lowest vtree node
 * that holds it all, and that is (a₁ ∧ b₁) ∧ (a₂ ∧ b₂). An item that lies on one side only has true on the other.
 */
public final class StructuredProduct {
    private static final int UNBUILT = -1;

    private final Structure first;
    private final Structure second;
    private final VtreeIndex index;
    private final NnfBuilder out;
    private final SequenceTable pairs;

    /** The node that has been built for each pair. */
    private final IntVector nodes;

    /** The disjuncts of the current pair, each as the two pairs whose conjunction it is. */
    private final PairVector disjuncts;

    private StructuredProduct(Structure first, Structure second, NnfBuilder out, Budget scratch) {
        this.first = first;
        this.second = second;
        this.out = out;
        index = first.index();
        pairs = new SequenceTable(scratch);
        nodes = new IntVector(scratch);
        disjuncts = new PairVector(scratch);
    }

    /** Takes two circuits that are placed in the same vtree. */
    public static Nnf of(Structure first, Structure second, Budget budget) {
        NnfBuilder out = new NnfBuilder(
                Math.max(first.nnf().variableCount(), second.nnf().variableCount()), budget);
        try (Budget scratch = budget.scope()) {
            return out.build(new StructuredProduct(first, second, out, scratch).run(new IntVector(scratch)));
        }
    }

    private int run(IntVector stack) {
        int root = pair(first.nnf().root(), second.nnf().root());
        stack.add(root);
        while (!stack.isEmpty()) {
            int pair = stack.pop();
            if (nodes.get(pair) != UNBUILT) {
                continue;
            }
            listDisjuncts(pairs.get(pair, 0), pairs.get(pair, 1));
            stack.add(pair);
            int height = stack.size();
            for (int i = 0; i < disjuncts.size(); i++) {
                pushIfUnbuilt(disjuncts.first(i), stack);
                pushIfUnbuilt(disjuncts.second(i), stack);
            }
            if (stack.size() == height) {
                for (int i = 0; i < disjuncts.size(); i++) {
                    out.element(nodes.get(disjuncts.first(i)), nodes.get(disjuncts.second(i)));
                }
                nodes.set(stack.pop(), out.gate());
            }
        }
        return nodes.get(root);
    }

    private void pushIfUnbuilt(int pair, IntVector stack) {
        if (nodes.get(pair) == UNBUILT) {
            stack.add(pair);
        }
    }

    /** Returns the number of a pair of items. That of two constants or literals is built at once. */
    private int pair(int a, int b) {
        int pair = pairs.intern(a, b);
        if (pair == nodes.size()) {
            boolean isBasic = a < first.nnf().firstGate() && b < second.nnf().firstGate();
            nodes.add(!isBasic ? UNBUILT : a == b ? a : a == (b ^ 1) ? Nnf.FALSE : out.and(a, b));
        }
        return pair;
    }

    private void listDisjuncts(int a, int b) {
        disjuncts.clear();
        if (a != Nnf.FALSE && b != Nnf.FALSE) {
            elementsOf(first, a).forEach(x -> elementsOf(second, b).forEach(y -> addDisjunct(x, y)));
        }
    }

    private void addDisjunct(int a, int b) {
        int plainA = unpadded(first, a);
        int plainB = unpadded(second, b);
        if (plainA != a || plainB != b) {
            disjuncts.add(pair(plainA, plainB), pair(Nnf.TRUE, Nnf.TRUE));
            return;
        }
        int node = index.commonAncestor(level(first, a), level(second, b));
        int left = index.vtree().left(node);
        int right = index.vtree().right(node);
        disjuncts.add(
                pair(partBelow(first, a, left), partBelow(second, b, left)),
                pair(partBelow(first, a, right), partBelow(second, b, right)));
    }

    /** Returns the elements of a gate as items, which are numbered after the nodes, or else the item itself. */
    private static IntStream elementsOf(Structure circuit, int item) {
        Nnf nnf = circuit.nnf();
        return item < nnf.size() && nnf.isGate(item)
                ? IntStream.range(nnf.size() + nnf.start(item), nnf.size() + nnf.end(item))
                : IntStream.of(item);
    }

    /** Returns the other side of an element of which one side has no variable, or else the item itself. */
    private static int unpadded(Structure circuit, int item) {
        int element = item - circuit.nnf().size();
        if (element < 0) {
            return item;
        }
        int left = circuit.nnf().left(element);
        int right = circuit.nnf().right(element);
        return circuit.levels()[left] == Vtree.NONE ? right : circuit.levels()[right] == Vtree.NONE ? left : item;
    }

    private int level(Structure circuit, int item) {
        int element = item - circuit.nnf().size();
        return element < 0
                ? circuit.levels()[item]
                : index.commonAncestor(
                        circuit.levels()[circuit.nnf().left(element)],
                        circuit.levels()[circuit.nnf().right(element)]);
    }

    /** Returns what an item has below a child of a vtree node that holds all of it. */
    private int partBelow(Structure circuit, int item, int child) {
        int level = level(circuit, item);
        if (level != index.vtree().parent(child)) {
            return level != Vtree.NONE && index.contains(child, level) ? item : Nnf.TRUE;
        }
        int element = item - circuit.nnf().size();
        int left = circuit.nnf().left(element);
        return index.contains(child, circuit.levels()[left])
                ? left
                : circuit.nnf().right(element);
    }
}
