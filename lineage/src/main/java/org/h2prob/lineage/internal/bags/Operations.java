package org.h2prob.lineage.internal.bags;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.h2prob.compiler.internal.tape.WiringBuilder;
import org.jspecify.annotations.Nullable;

/** Works out each operation the first time that it is met. */
final class Operations {
    /** The bits for each vertex of an event in a placement: its position, and in the lowest whether it is new. */
    static final int PLACE_BITS = 7;

    static final int MAX_POSITIONS = 1 << (PLACE_BITS - 1);

    private final Matches matches;
    private final Kinds kinds;
    private final Budget budget;
    private final Shape start;
    private final Map<Shape, Shape> shapes = new HashMap<>();
    private final Map<Join, Operation> joins = new HashMap<>();
    private final List<Operation> all = new ArrayList<>();

    /** The operation in the making: in pairs, a match or {@link Matches#COMPLETE}, and a term that gives it. */
    private final IntArrayList derived = new IntArrayList();

    /** The partial matches that may still be looked at. Their number grows as the width to the power of the variables. */
    private long allowance;

    private record Join(Shape left, Shape right, long leftPositions, long rightPositions) {
        @Override
        @SuppressWarnings("ReferenceEquality") // Shapes are interned.
        public boolean equals(@Nullable Object other) {
            return other instanceof Join join
                    && left == join.left
                    && right == join.right
                    && leftPositions == join.leftPositions
                    && rightPositions == join.rightPositions;
        }

        @Override
        public int hashCode() {
            long shapes = 31L * System.identityHashCode(left) + System.identityHashCode(right);
            return Long.hashCode(HashCommon.mix(HashCommon.mix(shapes + leftPositions) + rightPositions));
        }
    }

    Operations(Pattern pattern, Kinds kinds, long allowance, Budget budget) {
        this.kinds = kinds;
        this.allowance = allowance;
        this.budget = budget;
        matches = new Matches(pattern, budget);
        int count = pattern.disjuncts.size();
        start = shapes.computeIfAbsent(
                new Shape(IntStream.range(0, count).toArray(), new int[count], 1), shape -> shape);
    }

    /** Returns the shape below a leaf. */
    Shape start() {
        return start;
    }

    Operation get(int number) {
        return all.get(number);
    }

    int size() {
        return all.size();
    }

    /** Returns the operation that takes in an event. The placement has the positions of its vertices afterwards. */
    Operation take(Shape shape, int kind, long placement) {
        long key = placement * Kinds.MAX_KINDS + kind;
        Operation operation = shape.operations.get(key);
        if (operation == null) {
            deriveTake(shape, kinds.get(kind), placement);
            operation = finish(Operation.Type.TAKE, shape.gateCount, 2);
            shape.operations.put(key, operation);
        }
        return operation;
    }

    Operation forget(Shape shape, int position) {
        // No event is of kind 0, so this is the key of no other operation.
        long key = (long) position * Kinds.MAX_KINDS;
        Operation operation = shape.operations.get(key);
        if (operation == null) {
            spend(shape.matches.length);
            for (int i = 0; i < shape.matches.length; i++) {
                derive(matches.forget(shape.matches[i], position), Operation.term(shape.gates[i], 0));
            }
            operation = finish(Operation.Type.FORGET, shape.gateCount, 1);
            shape.operations.put(key, operation);
        }
        return operation;
    }

    /** Returns the join of two subtrees, given the positions of the joint bag that each side has. */
    Operation join(Shape left, Shape right, long leftPositions, long rightPositions) {
        return joins.computeIfAbsent(new Join(left, right, leftPositions, rightPositions), key -> {
            spend((long) left.matches.length * right.matches.length);
            int[] lefts = spread(left, rightPositions & ~leftPositions);
            int[] rights = spread(right, leftPositions & ~rightPositions);
            for (int i = 0; i < lefts.length; i++) {
                for (int j = 0; j < rights.length; j++) {
                    derive(matches.combine(lefts[i], rights[j]), Operation.term(left.gates[i], right.gates[j]));
                }
                budget.tick(lefts.length > 64 ? -1 : i);
            }
            return finish(Operation.Type.JOIN, left.gateCount, right.gateCount);
        });
    }

    private void deriveTake(Shape shape, Kinds.Kind kind, long placement) {
        int[] positions = new int[kind.vertexCount()];
        long inserted = 0;
        for (int i = 0; i < positions.length; i++) {
            long place = placement >>> (PLACE_BITS * i);
            positions[i] = (int) (place >> 1) & (MAX_POSITIONS - 1);
            inserted |= (place & 1) << positions[i];
        }
        int[] old = spread(shape, inserted);
        for (int i = 0; i < old.length; i++) {
            derive(old[i], Operation.term(shape.gates[i], 0));
        }
        // One event may match several atoms, so each use also extends what the uses before it gave.
        for (Kinds.Use use : kind.uses()) {
            int end = derived.size();
            spend(end / 2);
            for (int i = 0; i < end; i += 2) {
                if (derived.getInt(i) != Matches.COMPLETE) {
                    derive(
                            matches.extend(derived.getInt(i), use, positions),
                            derived.getInt(i + 1) | (kind.isCertain() ? 0 : 1));
                }
            }
        }
    }

    /** Returns the matches of a shape after new vertices have taken some positions. */
    private int[] spread(Shape shape, long inserted) {
        int[] moved = shape.matches.clone();
        for (long rest = inserted; rest != 0; rest &= rest - 1) {
            for (int i = 0; i < moved.length; i++) {
                moved[i] = matches.insert(moved[i], Long.numberOfTrailingZeros(rest));
            }
        }
        return moved;
    }

    private void derive(int match, int term) {
        if (match != Matches.FAILED) {
            derived.add(match);
            derived.add(term);
        }
        if (derived.size() > 8 * Operation.MAX_GATES) {
            spend(Long.MAX_VALUE / 2);
        }
    }

    /** Gives matches with equal terms one gate. Gates of earlier positions come first, as they are forgotten first. */
    private Operation finish(Operation.Type type, int leftGates, int rightGates) {
        long[] sorted = new long[derived.size() / 2];
        for (int i = 0; i < sorted.length; i++) {
            int match = derived.getInt(2 * i);
            long position = match == Matches.COMPLETE ? 0 : matches.lastPosition(match) + 2L;
            sorted[i] = position << 52 | (match + 2L) << 20 | i;
        }
        Arrays.sort(sorted);
        List<int[]> terms = new ArrayList<>(List.of(new int[0]));
        Object2IntOpenHashMap<IntList> gateOfTerms = new Object2IntOpenHashMap<>();
        IntArrayList found = new IntArrayList();
        IntArrayList gates = new IntArrayList();
        IntArrayList own = new IntArrayList();
        for (int i = 0; i < sorted.length; i++) {
            int at = 2 * ((int) sorted[i] & ((1 << 20) - 1));
            own.add(derived.getInt(at + 1));
            if (i + 1 < sorted.length && sorted[i + 1] >> 20 == sorted[i] >> 20) {
                continue;
            }
            int[] definition = Operation.simplify(own);
            own.clear();
            if (derived.getInt(at) == Matches.COMPLETE) {
                terms.set(0, definition);
            } else {
                found.add(derived.getInt(at));
                gates.add(definition[0] == 0 ? 0 : gate(definition, gateOfTerms, terms));
            }
        }
        derived.clear();
        spend(terms.size() < Operation.MAX_GATES ? sorted.length : Long.MAX_VALUE / 2);
        budget.reserve(400 + 40L * sorted.length);
        Shape result =
                shapes.computeIfAbsent(new Shape(found.toIntArray(), gates.toIntArray(), terms.size()), shape -> shape);
        all.add(new Operation(all.size(), type, leftGates, rightGates, result, terms.toArray(int[][]::new)));
        return all.get(all.size() - 1);
    }

    private static int gate(int[] definition, Object2IntOpenHashMap<IntList> known, List<int[]> terms) {
        int gate = known.putIfAbsent(IntArrayList.wrap(definition), terms.size());
        if (gate == 0) {
            terms.add(definition);
            return terms.size() - 1;
        }
        return gate;
    }

    private void spend(long work) {
        allowance -= work;
        if (allowance < 0) {
            throw TooWideException.atLeast(WiringBuilder.MAX_BITS + 1);
        }
        if (work > 256 || all.size() % 64 == 0) {
            budget.check();
        }
    }
}
