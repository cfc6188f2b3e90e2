package org.h2prob.compiler.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.cone.Cone;
import org.jspecify.annotations.Nullable;

/** Splits what is left of a disjunction into disjunctions that share no choice, in time linear in its open part. */
final class Splitter {
    private final ChoiceCircuit circuit;
    private final Cone cone;
    private final PartialWorld world;

    /** The last split that has listed each literal, that has reached each node, and that has reached each choice. */
    private final long[] listed;

    private final long[] reached;
    private final long[] chosen;
    private long split;

    /** The open literals. */
    private final IntVector tops;

    /** For each node and each choice, the first of those literals to reach it. */
    private final int[] owners;

    private final int[] choosers;

    /** The open nodes, each after those that it reads. */
    private final int[] order;

    private int orderSize;
    private final int[] stack;
    private final int[] wires;
    private final IntVector pending;
    private final DisjointSets groups = new DisjointSets();

    /** The literals below which a node was reached for a second time. */
    private final BitSet repeating = new BitSet();

    private long steps;

    Splitter(ChoiceCircuit circuit, PartialWorld world, Budget budget) {
        this.circuit = circuit;
        this.world = world;
        cone = circuit.cone;
        listed = budget.longs(2L * cone.size);
        reached = budget.longs(cone.size);
        chosen = budget.longs(cone.size);
        owners = budget.ints(cone.size);
        choosers = budget.ints(cone.size);
        order = budget.ints(cone.size);
        stack = budget.ints(cone.size);
        wires = budget.ints(cone.size);
        tops = new IntVector(budget);
        pending = new IntVector(budget);
    }

    /** Returns the wires that were read since the last call. */
    long takeSteps() {
        long taken = steps;
        steps = 0;
        return taken;
    }

    /** Returns the parts of the disjunction of some literals, or null if it is true. If it is false, it has none. */
    Disjunction @Nullable [] split(int[] literals, int count) {
        split++;
        if (!list(literals, count)) {
            return null;
        }
        groups.reset(tops.size());
        repeating.clear();
        orderSize = 0;
        for (int top = 0; top < tops.size(); top++) {
            walk(top);
        }
        return parts();
    }

    /** Lists the disjuncts, through inner disjunctions and gates with one input left. Returns false if one is true. */
    private boolean list(int[] literals, int count) {
        tops.clear();
        pending.clear();
        for (int i = 0; i < count; i++) {
            pending.add(literals[i]);
        }
        while (!pending.isEmpty()) {
            int literal = pending.pop();
            int node = literal >> 1;
            steps++;
            if (world.isTrue(literal) || listed[literal ^ 1] == split) {
                return false;
            }
            if (world.isFalse(literal) || listed[literal] == split) {
                continue;
            }
            listed[literal] = split;
            int sole = world.soleInput(node);
            if (sole >= 0) {
                pending.add(sole ^ (literal & 1));
            } else if (Circuit.isNegated(literal) || cone.isLeaf(node)) {
                tops.add(literal);
            } else {
                for (int wire = cone.starts[node]; wire < cone.starts[node + 1]; wire++) {
                    pending.add(cone.inputs[wire]);
                }
            }
        }
        tops.sortDistinct(0);
        return true;
    }

    /** Goes depth first through the open nodes that no earlier literal has reached. */
    private void walk(int top) {
        int depth = enter(tops.get(top) >> 1, top, 0);
        while (depth > 0) {
            int gate = stack[depth - 1];
            if (wires[depth - 1] == cone.starts[gate + 1]) {
                order[orderSize++] = gate;
                steps += cone.inputCount(gate);
                depth--;
                continue;
            }
            int input = cone.inputs[wires[depth - 1]++];
            if (!world.isFalse(input)) {
                depth = enter(input >> 1, top, depth);
            }
        }
    }

    /** Returns the new depth of the stack. */
    private int enter(int node, int top, int depth) {
        if (reached[node] == split) {
            meet(owners[node], top);
            return depth;
        }
        reached[node] = split;
        owners[node] = top;
        if (!cone.isLeaf(node)) {
            stack[depth] = node;
            wires[depth] = cone.starts[node];
            return depth + 1;
        }
        int choice = circuit.choices[node];
        if (chosen[choice] == split) {
            meet(choosers[choice], top);
        }
        chosen[choice] = split;
        choosers[choice] = top;
        order[orderSize++] = node;
        return depth;
    }

    private void meet(int earlier, int top) {
        groups.unite(earlier, top);
        repeating.set(top);
    }

    private Disjunction[] parts() {
        int[] partOf = new int[tops.size()];
        int[] counts = new int[groups.count()];
        int[] sizes = new int[counts.length];
        boolean[] repeats = new boolean[counts.length];
        for (int top = 0, next = 0; top < partOf.length; top++) {
            int leader = groups.leader(top);
            partOf[top] = leader == top ? next++ : partOf[leader];
            counts[partOf[top]]++;
            repeats[partOf[top]] |= repeating.get(top);
        }
        for (int i = 0; i < orderSize; i++) {
            sizes[partOf[owners[order[i]]]]++;
        }
        Disjunction[] parts = new Disjunction[counts.length];
        Arrays.setAll(
                parts, part -> new Disjunction(new int[counts[part] + sizes[part]], counts[part], !repeats[part]));
        int[] ends = new int[counts.length];
        for (int top = 0; top < partOf.length; top++) {
            parts[partOf[top]].key()[ends[partOf[top]]++] = tops.get(top);
        }
        for (int i = 0; i < orderSize; i++) {
            int part = partOf[owners[order[i]]];
            parts[part].key()[ends[part]++] = ~order[i];
        }
        return parts;
    }
}
