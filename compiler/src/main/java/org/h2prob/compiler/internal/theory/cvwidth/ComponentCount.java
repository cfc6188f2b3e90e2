package org.h2prob.compiler.internal.theory.cvwidth;

import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.SequenceTable;

/**
 * Computes the CV-width of a vtree (Definition 6): at each inner node, the number of cutset clauses plus the logarithm of
 * the number of components of the context clauses, and the largest of these less one.
 *
 * <p>The paper ranges over all assignments to the Shannon variables above a node. This carries down only the different
 * <em>contexts</em> that they leave: sets of parts of clauses, where a part is <em>optional</em> if its clause goes on
 * into another subtree. The components of a context are its other parts with any subset of the optional ones.
 */
public final class ComponentCount {
    /** The subsets of the optional parts are counted in an int. */
    private static final int MAX_OPTIONAL = 30;

    private final Subclauses parts;
    private final Vtree vtree;

    /** An inner vtree node, then entries: twice a part, plus one if it is optional. */
    private final SequenceTable contexts;

    private final int[] contextCounts;
    private final int[] cutsets;
    private final IntVector entries;
    private final IntVector optional;
    private final IntVector key;

    private ComponentCount(Subclauses parts, Budget budget) {
        this.parts = parts;
        vtree = parts.index().vtree();
        contexts = new SequenceTable(budget);
        contextCounts = budget.ints(vtree.size());
        cutsets = budget.ints(vtree.size());
        entries = new IntVector(budget);
        optional = new IntVector(budget);
        key = new IntVector(budget);
    }

    public static int width(Cnf cnf, Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            ComponentCount count = new ComponentCount(new Subclauses(cnf, vtree, scratch), scratch);
            if (vtree.size() <= 1) {
                return -1;
            }
            count.countCutsets();
            count.findContexts();
            return count.widestNode(scratch) - 1;
        }
    }

    /** A clause has variables on both sides of exactly the nodes where two of its neighbouring leaves meet. */
    private void countCutsets() {
        for (int node = 0; node < vtree.size(); node++) {
            parts.forEachAssigned(node, clause -> {
                for (int list = clause; parts.rest(list) != Subclauses.EMPTY; list = parts.rest(list)) {
                    int meeting =
                            parts.index().commonAncestor(parts.firstLeaf(list), parts.firstLeaf(parts.rest(list)));
                    cutsets[meeting] += parts.isShannon(meeting) ? 0 : 1;
                }
            });
        }
    }

    private void findContexts() {
        key.add(vtree.root());
        contexts.intern(key);
        for (int context = 0; context < contexts.size(); context++) {
            int node = contexts.get(context, 0);
            contextCounts[node]++;
            entries.clear();
            parts.forEachAssigned(node, clause -> entries.add(2 * clause));
            for (int i = 1; i < contexts.length(context); i++) {
                entries.add(contexts.get(context, i));
            }
            if (parts.isShannon(node)) {
                addContext(vtree.right(node), entry -> conditioned(entry, node, false));
                addContext(vtree.right(node), entry -> conditioned(entry, node, true));
            } else {
                addContext(vtree.left(node), entry -> side(entry, parts.leftPart(entry >> 1, node)));
                addContext(vtree.right(node), entry -> side(entry, parts.rightPart(entry >> 1, node)));
            }
        }
    }

    /** Maps each entry to that of a child, or to a negative number if the child has none for it. */
    private void addContext(int child, IntUnaryOperator toChild) {
        if (vtree.isLeaf(child)) {
            return;
        }
        key.clear();
        key.add(child);
        for (int i = 0; i < entries.size(); i++) {
            int entry = toChild.applyAsInt(entries.get(i));
            if (entry >= 0) {
                key.add(entry);
            }
        }
        key.sortDistinct(1);
        contexts.intern(key);
    }

    private int conditioned(int entry, int node, boolean value) {
        if (!parts.reachesLeft(entry >> 1, node)) {
            return entry;
        }
        return parts.firstValue(entry >> 1) == value ? -1 : 2 * parts.rest(entry >> 1) + (entry & 1);
    }

    private static int side(int entry, int part) {
        return part == entry >> 1 ? entry : 2 * part + 1;
    }

    private int widestNode(Budget budget) {
        SequenceTable components = new SequenceTable(budget);
        int[] counts = budget.ints(vtree.size());
        int widest = 0;
        for (int context = 0; context < contexts.size(); context++) {
            int node = listParts(context);
            int logarithm = optional.size();
            if (contextCounts[node] > 1) {
                counts[node] += addComponents(node, components);
                logarithm = Integer.SIZE - Integer.numberOfLeadingZeros(counts[node] - 1);
            }
            widest = Math.max(widest, cutsets[node] + logarithm);
        }
        return widest;
    }

    /** Sorts the parts of a context that are not of the cutset into those that are optional and the others. */
    private int listParts(int context) {
        int node = contexts.get(context, 0);
        entries.clear();
        optional.clear();
        for (int i = 1; i < contexts.length(context); i++) {
            int entry = contexts.get(context, i);
            int part = entry >> 1;
            boolean repeats = i > 1 && contexts.get(context, i - 1) >> 1 == part;
            boolean isCut = !parts.isShannon(node) && parts.reachesLeft(part, node) && parts.reachesRight(part, node);
            if (!repeats && !isCut) {
                ((entry & 1) == 0 ? entries : optional).add(part);
            }
        }
        return node;
    }

    /** Returns how many components of the listed parts are new. */
    private int addComponents(int node, SequenceTable components) {
        if (optional.size() > MAX_OPTIONAL) {
            throw new LimitExceededException(
                    "The vtree has a CV-width of at least " + (optional.size() - 1) + ", too much to compute exactly");
        }
        int before = components.size();
        for (int subset = 0; subset < 1 << optional.size(); subset++) {
            key.clear();
            key.add(node);
            for (int i = 0; i < entries.size(); i++) {
                key.add(entries.get(i));
            }
            for (int rest = subset; rest != 0; rest &= rest - 1) {
                key.add(optional.get(Integer.numberOfTrailingZeros(rest)));
            }
            key.sortDistinct(1);
            components.intern(key);
        }
        return components.size() - before;
    }
}
