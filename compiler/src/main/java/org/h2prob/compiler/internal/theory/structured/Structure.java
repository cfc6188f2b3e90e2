package org.h2prob.compiler.internal.theory.structured;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * Where the nodes of a circuit sit in a vtree that structures it.
 *
 * @param levels for each node that the root reads, the lowest vtree node that has all of its variables, or {@link
 *     Vtree#NONE} if it has no variables
 */
public record Structure(Nnf nnf, VtreeIndex index, int[] levels) {
    /**
     * Places a circuit in a vtree, or returns null if the vtree lacks a variable that is read or does not structure the
     * circuit. The two sides of an element may be in either order.
     */
    public static @Nullable Structure of(Nnf nnf, Vtree vtree, Budget budget) {
        VtreeIndex index = new VtreeIndex(vtree, budget);
        int[] levels = budget.ints(nnf.size());
        Arrays.fill(levels, Vtree.NONE);
        BitSet reached = nnf.reachable();
        for (int node = reached.nextSetBit(Nnf.TRUE + 1); node >= 0; node = reached.nextSetBit(node + 1)) {
            if (nnf.isLiteral(node)) {
                levels[node] = index.leaf(Nnf.variable(node));
                if (levels[node] == Vtree.NONE) {
                    return null;
                }
                continue;
            }
            for (int element = nnf.start(node); element < nnf.end(node); element++) {
                budget.tick(element);
                int left = levels[nnf.left(element)];
                int right = levels[nnf.right(element)];
                int both = index.commonAncestor(left, right);
                if (left != Vtree.NONE && right != Vtree.NONE && (both == left || both == right)) {
                    return null;
                }
                levels[node] = index.commonAncestor(levels[node], both);
            }
        }
        return new Structure(nnf, index, levels);
    }
}
