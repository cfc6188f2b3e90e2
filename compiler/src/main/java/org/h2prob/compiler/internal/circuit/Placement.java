package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * The decomposition along which a route made its gates, handed on so that no solver has to find it again. It is a walk
 * over a tree of bags in post-order, and a bag for each gate that has one.
 *
 * @param moves {@link #OPEN} starts a subtree, {@link #JOIN} ends it, and {@link #BAG} is the next bag
 * @param bags for each node its bag plus one, or 0. The array may be shorter than the circuit
 * @param width that of the route's decomposition
 * @param correlated whether the gates of a bag take few of their combinations of values, as paths in a graph do
 */
public record Placement(byte[] moves, int moveCount, int bagCount, int[] bags, int width, boolean correlated) {
    public static final byte BAG = 0;
    public static final byte OPEN = 1;
    public static final byte JOIN = 2;
    public static final int NOWHERE = -1;

    public int bagOf(int node) {
        return node < bags.length ? bags[node] - 1 : NOWHERE;
    }

    Placement withBags(int[] others) {
        return new Placement(moves, moveCount, bagCount, others, width, correlated);
    }

    /** Follows a circuit's builder, and notes in which bag each gate is made. */
    public static final class Recorder {
        private final Circuit.Builder gates;
        private final Budget budget;
        private byte[] moves = new byte[16];
        private int[] bags = {};
        private int moveCount;
        private int bagCount;
        private int placed;
        private int width;
        private boolean correlated;

        /** A walk that a limit has cut short is no decomposition, and spoils the whole. */
        private boolean isWalking;

        private boolean isSpoilt;

        public Recorder(Circuit.Builder gates, Budget budget) {
            this.gates = gates;
            this.budget = budget;
        }

        /** Starts a walk. The gates made since the last one stay without a bag. */
        public void start(int decompositionWidth, boolean hasCorrelatedGates) {
            placed = gates.build(Circuit.FALSE).size();
            width = Math.max(width, decompositionWidth);
            correlated |= hasCorrelatedGates;
            isSpoilt |= isWalking;
            isWalking = true;
        }

        public void finish() {
            endBag();
            isWalking = false;
        }

        public void open() {
            endBag();
            add(OPEN);
        }

        public void join() {
            endBag();
            add(JOIN);
        }

        /** Returns the bag that is being made. */
        public int bag() {
            return bagCount;
        }

        /** Makes a bag of the gates made since the last. */
        public void endBag() {
            placeIn(bagCount);
            add(BAG);
            bagCount++;
        }

        /** Puts the gates made since the last bag into an earlier one, as a pass back down the tree does. */
        public void placeIn(int bag) {
            int size = gates.build(Circuit.FALSE).size();
            bags = budget.grow(bags, size);
            Arrays.fill(bags, placed, size, bag + 1);
            placed = size;
        }

        /** Returns null if there was no walk. */
        public @Nullable Placement build() {
            return bagCount == 0 || isWalking || isSpoilt
                    ? null
                    : new Placement(moves, moveCount, bagCount, bags, width, correlated);
        }

        private void add(byte move) {
            moves = budget.grow(moves, moveCount + 1L);
            moves[moveCount++] = move;
        }
    }
}
