package org.h2prob.compiler.internal.sums;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/** Tries every world of the rows under some terms. That suits few rows which are combined in very many ways. */
final class WorldEnumeration {
    private final TermCone cone;
    private final BitSet isRead = new BitSet();
    private final BitSet isTrue = new BitSet();

    /** What chance decides independently: a folded node, or the rows of a block. At most one of each is true. */
    private final List<int[]> choices = new ArrayList<>();

    private WorldEnumeration(TermCone cone, int[][] atoms) {
        this.cone = cone;
        Arrays.stream(atoms).flatMapToInt(Arrays::stream).forEach(atom -> isRead.set(Circuit.node(atom)));
        Map<Integer, IntArrayList> blocks = new LinkedHashMap<>();
        for (int node = isRead.length() - 1; node >= 0; node = isRead.previousSetBit(node - 1)) {
            if (cone.isFolded(node)) {
                choices.add(new int[] {node});
            } else if (!cone.isGate(node)) {
                blocks.computeIfAbsent(cone.block(node), block -> new IntArrayList())
                        .add(node);
            }
            for (int i = 0; !cone.isFolded(node) && i < cone.inputCount(node); i++) {
                isRead.set(Circuit.node(cone.input(node, i)));
            }
        }
        blocks.values().forEach(rows -> choices.add(rows.toIntArray()));
    }

    /** Returns the node for some terms, given the local literals of each, or null if there are too many worlds. */
    static @Nullable Integer run(TermCone cone, int[] terms, int[][] atoms, SumCircuit result, Budget budget) {
        WorldEnumeration worlds = new WorldEnumeration(cone, atoms);
        double work = worlds.choices.stream()
                .mapToDouble(choice -> choice.length + 1)
                .reduce(worlds.isRead.cardinality() + terms.length, (a, b) -> a * b);
        return work > Tuning.MAX_SUM_ENTRIES ? null : worlds.decide(0, terms, atoms, result, budget);
    }

    /** There are few choices, since each at least doubles the work. */
    private int decide(int next, int[] terms, int[][] atoms, SumCircuit result, Budget budget) {
        budget.tick(result.size());
        if (next == choices.size()) {
            isRead.stream()
                    .filter(node -> cone.isGate(node) && !cone.isFolded(node))
                    .forEach(this::evaluate);
            for (int i = 0; i < terms.length; i++) {
                result.addLeaf(terms[i], Arrays.stream(atoms[i]).allMatch(this::holds) ? 1 : 0, 0);
            }
            return result.endProduct();
        }
        int[] rows = choices.get(next);
        int none = decide(next + 1, terms, atoms, result, budget);
        int[] children = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            isTrue.set(rows[i]);
            children[i] = decide(next + 1, terms, atoms, result, budget);
            isTrue.clear(rows[i]);
        }
        for (int i = 0; i < rows.length; i++) {
            result.addChild(children[i], cone.probability(2 * rows[i]));
        }
        result.addChild(none, cone.isFolded(rows[0]) ? cone.probability(2 * rows[0] + 1) : cone.noneOf(rows));
        return result.endMixture();
    }

    private void evaluate(int gate) {
        IntStream inputs = IntStream.range(0, cone.inputCount(gate)).map(i -> cone.input(gate, i));
        isTrue.set(gate, cone.isAnd(gate) ? inputs.allMatch(this::holds) : inputs.anyMatch(this::holds));
    }

    private boolean holds(int literal) {
        return isTrue.get(Circuit.node(literal)) != Circuit.isNegated(literal);
    }
}
