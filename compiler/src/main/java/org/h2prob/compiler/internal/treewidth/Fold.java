package org.h2prob.compiler.internal.treewidth;

import java.util.Arrays;
import org.h2prob.compiler.Budget;

/**
 * Lays the end of a circuit back over its beginning, for circuits that go up a decomposition and then back down.
 *
 * <p>In the order of creation, such a circuit keeps all that the way down will read alive at its turn. Folded there, a
 * <em>late</em> gate is due as soon as the early nodes that it reads are known, and the late gates that it reads are
 * guessed. Any fold is right; the one at the turn is narrow.
 */
final class Fold {
    /** A late gate with more inputs than this takes each when it is due, and others take them all together. */
    static final int FEW_INPUTS = 16;

    /** The live nodes peak near the turn, but up to this many may end before it, where the last subtrees meet. */
    private static final int[] SLACKS = {0, 3, 6, 12, 24};

    /** With more late gates live than this, the guesses alone would fill the tables. */
    private static final int MAX_GUESSES = 40;

    private static final int NEVER = -1;

    private final Cone cone;
    private final int turn;
    private final int[] support = new int[Cone.MAX_TERM + 2];

    /** For each late gate, the node after which it is complete. */
    private final int[] times;

    /** Folds a cone after a node. */
    Fold(Cone cone, int turn, Budget budget) {
        this.cone = cone;
        this.turn = turn;
        times = budget.ints(cone.size);
        for (int gate = turn + 1; gate < cone.size; gate++) {
            times[gate] = isLate(gate) ? timeOfWires(cone.starts[gate], cone.starts[gate + 1]) : NEVER;
            budget.tick(gate);
        }
        placeUnanchored(budget);
    }

    /** Returns the nodes after which the circuit may turn, in ascending order, or none if it does not seem to. */
    static int[] candidates(Cone cone, Budget budget) {
        try (Budget scope = budget.scope()) {
            int[] lastUses = lastUses(cone, scope);
            int[] live = liveCounts(lastUses, 0, scope);
            int peak = Arrays.stream(live).max().orElse(0);
            int[] turns = Arrays.stream(SLACKS)
                    .filter(slack -> slack < peak)
                    .map(slack -> {
                        int turn = cone.output();
                        while (live[turn] < peak - slack) {
                            turn--;
                        }
                        return turn;
                    })
                    .distinct()
                    .toArray();
            if (turns.length == 0) {
                return turns;
            }
            int guesses = Arrays.stream(liveCounts(lastUses, turns[turns.length - 1] + 1, scope))
                    .max()
                    .orElse(0);
            return guesses > 0 && guesses <= MAX_GUESSES ? turns : new int[0];
        }
    }

    /** Returns whether a node is a gate after the turn that is placed on its own. */
    boolean isLate(int node) {
        return node > turn && !cone.isLeaf(node) && !cone.isTerm(node);
    }

    /** Returns the node after which a wire of a late gate is due. */
    int due(int gate, int wire) {
        int own = takesAllTogether(gate) ? NEVER : timeOfWires(wire, wire + 1);
        return own == NEVER ? times[gate] : own;
    }

    private boolean takesAllTogether(int gate) {
        return gate != cone.output() && cone.inputCount(gate) <= FEW_INPUTS;
    }

    /** Returns the last early node that some wires read or, if they read none, the time of the last late one. */
    private int timeOfWires(int from, int to) {
        int early = NEVER;
        int late = NEVER;
        for (int wire = from; wire < to; wire++) {
            for (int i = cone.support(cone.inputs[wire] >> 1, support, 0) - 1; i >= 0; i--) {
                if (support[i] <= turn) {
                    early = Math.max(early, support[i]);
                } else {
                    late = Math.max(late, times[support[i]]);
                }
            }
        }
        return early == NEVER ? late : early;
    }

    /** A gate that depends on nothing early is due with its first reader. */
    private void placeUnanchored(Budget budget) {
        int[] firstReads = budget.ints(cone.size);
        Arrays.fill(firstReads, cone.output());
        for (int gate = cone.output(); gate > turn; gate--) {
            if (!isLate(gate)) {
                continue;
            }
            times[gate] = times[gate] == NEVER ? firstReads[gate] : times[gate];
            for (int wire = cone.starts[gate]; wire < cone.starts[gate + 1]; wire++) {
                int due = due(gate, wire);
                for (int i = cone.support(cone.inputs[wire] >> 1, support, 0) - 1; i >= 0; i--) {
                    firstReads[support[i]] = Math.min(firstReads[support[i]], due);
                }
            }
            budget.tick(gate);
        }
    }

    /** Returns for each node the node after which it is last read, if nothing is folded. */
    private static int[] lastUses(Cone cone, Budget budget) {
        int[] lastUses = budget.ints(cone.size);
        int[] support = new int[Cone.MAX_TERM + 2];
        for (int gate = 0; gate < cone.size; gate++) {
            boolean together = gate != cone.output() && cone.inputCount(gate) <= FEW_INPUTS;
            for (int wire = cone.starts[gate]; !cone.isTerm(gate) && wire < cone.starts[gate + 1]; wire++) {
                int count = cone.support(cone.inputs[wire] >> 1, support, 0);
                int time = together ? gate : 0;
                for (int i = 0; i < count; i++) {
                    time = Math.max(time, support[i]);
                }
                for (int i = 0; i < count; i++) {
                    lastUses[support[i]] = Math.max(lastUses[support[i]], time);
                }
            }
            budget.tick(gate);
        }
        return lastUses;
    }

    /** Returns how many of the nodes from {@code first} on are live after each node. */
    private static int[] liveCounts(int[] lastUses, int first, Budget budget) {
        int[] live = budget.ints(lastUses.length);
        for (int node = first; node < live.length; node++) {
            if (lastUses[node] > node) {
                live[node]++;
                live[lastUses[node]]--;
            }
            live[node] += node > 0 ? live[node - 1] : 0;
        }
        return live;
    }
}
