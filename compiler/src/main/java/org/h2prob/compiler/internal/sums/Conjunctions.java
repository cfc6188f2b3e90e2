package org.h2prob.compiler.internal.sums;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.IntVector;

/**
 * Each term as a conjunction of local literals, its <em>atoms</em>, and which atoms depend on each other.
 *
 * <p>A join makes a term "customer ∧ order ∧ item" in whatever nesting its plan has. Flattened, the terms show the rows
 * that they share.
 */
final class Conjunctions {
    /** Longer conjunctions keep some gates as atoms, since a chain that all terms share would be listed for each. */
    private static final int MAX_ATOMS = 32;

    private final TermCone cone;
    private final int[] starts;
    private final IntVector atoms;

    /** For each node, one that stands for all that depend on it. */
    private final int[] clusters;

    /** The nodes that lie under an atom that is not folded. */
    private final BitSet tied = new BitSet();

    Conjunctions(TermCone cone, int[] literals, int count, Budget budget) {
        this.cone = cone;
        starts = budget.ints(count + 1L);
        atoms = new IntVector(budget);
        for (int term = 0; term < count; term++) {
            atoms.add(cone.local(literals[term]));
            flatten(starts[term]);
            atoms.sortDistinct(starts[term]);
            starts[term + 1] = atoms.size();
        }
        clusters = budget.ints(cone.size());
        Arrays.setAll(clusters, node -> node);
        for (int at = 0; at < atoms.size(); at++) {
            if (!cone.isFolded(Circuit.node(atoms.get(at)))) {
                tied.set(Circuit.node(atoms.get(at)));
            }
        }
        if (!tied.isEmpty()) {
            tie(new DisjointSets(cone.size(), budget));
        }
    }

    private void flatten(int start) {
        for (int at = start; at < atoms.size(); ) {
            int atom = atoms.get(at);
            int gate = Circuit.node(atom);
            if (cone.isFolded(gate)
                    || !cone.isGate(gate)
                    || cone.isAnd(gate) == Circuit.isNegated(atom)
                    || atoms.size() - start + cone.inputCount(gate) > MAX_ATOMS) {
                at++;
            } else {
                atoms.set(at, cone.input(gate, 0) ^ (atom & 1));
                for (int i = 1; i < cone.inputCount(gate); i++) {
                    atoms.add(cone.input(gate, i) ^ (atom & 1));
                }
            }
        }
    }

    private void tie(DisjointSets sets) {
        Int2IntMap firstOfBlock = new Int2IntOpenHashMap();
        for (int node = tied.length() - 1; node >= 0; node = tied.previousSetBit(node - 1)) {
            if (cone.isFolded(node)) {
                continue;
            }
            if (!cone.isGate(node)) {
                firstOfBlock.putIfAbsent(cone.block(node), node);
                sets.unite(node, firstOfBlock.get(cone.block(node)));
            }
            for (int i = 0; i < cone.inputCount(node); i++) {
                tied.set(Circuit.node(cone.input(node, i)));
                sets.unite(node, Circuit.node(cone.input(node, i)));
            }
        }
        Arrays.setAll(clusters, sets::leader);
    }

    int start(int term) {
        return starts[term];
    }

    int end(int term) {
        return starts[term + 1];
    }

    int atom(int position) {
        return atoms.get(position);
    }

    int cluster(int atom) {
        return clusters[Circuit.node(atom)];
    }

    /** Returns whether an atom is independent of all others. */
    boolean isFree(int atom) {
        return !tied.get(Circuit.node(atom));
    }

    /** Returns whether a term has an atom and its negation, which are next to each other. */
    boolean isContradictory(int term) {
        for (int at = start(term) + 1; at < end(term); at++) {
            if (atom(at) == Circuit.not(atom(at - 1))) {
                return true;
            }
        }
        return false;
    }
}
