package org.h2prob.compiler.internal.questions;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * Turns a smooth d-SDNNF of a monotone function into one whose models are its minimal models.
 *
 * <p>It is a subset construction up the vtree. A set of true variables below a vtree node has a <em>type</em>: the
 * gates there that it satisfies, and those that it satisfies with one member less. A type follows from the types of the
 * two halves, and becomes one gate of the result. A set is dropped as soon as smaller sets satisfy all that it does,
 * which in practice leaves few types. So the time is linear at bounded width, though exponential in the width at worst.
 */
final class MinimalModels {
    private static final long BYTES_PER_TYPE = 200;
    private static final int END = 0;
    private static final int WHOLE = 1;
    private static final int LESS_ONE = 2;

    /** Sorted lists of the nodes that a set satisfies, and that it satisfies without one of its members. */
    private record Type(IntList whole, IntList lessOne) {
        long bytes() {
            return BYTES_PER_TYPE + (long) Integer.BYTES * (whole.size() + lessOne.size());
        }
    }

    private final Nnf nnf;
    private final Vtree vtree;
    private final Budget scope;
    private final NnfBuilder builder;

    /** The vtree node whose variables each node reads. */
    private final int[] levels;

    /** The nodes that are read from the level above. No other belongs in a type. */
    private final BitSet exposed = new BitSet();

    /** Linked lists of the gates of each level. */
    private final int[] firstGates;

    private final int[] nextGates;

    /** For the level at hand, the elements that read each node: pairs of the other side and the gate, sorted. */
    private Int2ObjectOpenHashMap<LongArrayList> readers = new Int2ObjectOpenHashMap<>();

    private long readerBytes;

    /** For the type at hand on one side of a join, which of its two lists each node is in. */
    private final byte[] marks;

    private long stepsLeft;

    private MinimalModels(Nnf nnf, Vtree vtree, long maxSteps, Budget budget, Budget scope) {
        this.nnf = nnf;
        this.vtree = vtree;
        this.scope = scope;
        this.builder = new NnfBuilder(nnf.variableCount(), budget);
        this.levels = scope.ints(nnf.size());
        this.firstGates = scope.ints(vtree.size());
        this.nextGates = scope.ints(nnf.size());
        this.marks = scope.bytes(nnf.size());
        this.stepsLeft = maxSteps;
    }

    /**
     * Returns the circuit of the minimal models.
     *
     * @param nnf reads all variables of the vtree, which has some. It may rule out sets along with all their supersets
     * @param listed variables from this one on take whichever value satisfies the circuit, and are in no model
     * @throws LimitExceededException if it takes more steps than allowed
     */
    static Nnf of(Nnf nnf, Vtree vtree, int listed, long maxSteps, Budget budget) {
        try (Budget scope = budget.scope()) {
            MinimalModels construction = new MinimalModels(nnf, vtree, maxSteps, budget, scope);
            construction.findLevels();
            return construction.run(listed);
        }
    }

    private void findLevels() {
        for (int level = 0; level < vtree.size(); level++) {
            if (vtree.isLeaf(level)) {
                levels[Nnf.literal(vtree.variable(level), true)] = level;
                levels[Nnf.literal(vtree.variable(level), false)] = level;
            }
        }
        exposed.set(nnf.root());
        BitSet reachable = nnf.reachable();
        for (int gate = reachable.nextSetBit(nnf.firstGate()); gate >= 0; gate = reachable.nextSetBit(gate + 1)) {
            for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                int low = Math.min(nnf.left(element), nnf.right(element));
                int high = Math.max(nnf.left(element), nnf.right(element));
                levels[gate] = low == Nnf.TRUE ? levels[high] : vtree.parent(levels[high]);
                if (low != Nnf.TRUE) {
                    exposed.set(low);
                    exposed.set(high);
                }
            }
            nextGates[gate] = firstGates[levels[gate]];
            firstGates[levels[gate]] = gate;
            scope.tick(gate);
        }
    }

    private Nnf run(int listed) {
        Int2ObjectOpenHashMap<Map<Type, Integer>> open = new Int2ObjectOpenHashMap<>();
        for (int level = 0; level < vtree.size(); level++) {
            // Leaves wait for their parent, since a vtree may list them all first.
            if (!vtree.isLeaf(level)) {
                Map<Type, Integer> left = take(vtree.left(level), open, listed);
                Map<Type, Integer> right = take(vtree.right(level), open, listed);
                open.put(level, join(level, left, right));
                left.keySet().forEach(type -> scope.release(type.bytes()));
                right.keySet().forEach(type -> scope.release(type.bytes()));
            }
        }
        // Only the root is exposed there, so at most one type is left: satisfied, and not by less.
        return builder.build(
                take(vtree.root(), open, listed).values().stream().findFirst().orElse(Nnf.FALSE));
    }

    private Map<Type, Integer> take(int level, Int2ObjectOpenHashMap<Map<Type, Integer>> open, int listed) {
        if (!vtree.isLeaf(level)) {
            return open.remove(level);
        }
        indexReaders(level);
        int present = Nnf.literal(vtree.variable(level), true);
        int absent = present ^ 1;
        Map<Type, IntArrayList> elements = new LinkedHashMap<>();
        if (vtree.variable(level) >= listed) {
            add(elements, IntArrayList.of(present, absent), IntArrayList.of(), Nnf.TRUE, Nnf.TRUE);
        } else {
            add(elements, IntArrayList.of(present), IntArrayList.of(absent), present, Nnf.TRUE);
            add(elements, IntArrayList.of(absent), IntArrayList.of(), absent, Nnf.TRUE);
        }
        return gates(elements);
    }

    private Map<Type, Integer> join(int level, Map<Type, Integer> lefts, Map<Type, Integer> rights) {
        indexReaders(level);
        Map<Type, IntArrayList> elements = new LinkedHashMap<>();
        rights.forEach((right, rightNode) -> {
            mark(right);
            lefts.forEach((left, leftNode) -> {
                IntArrayList whole = read(left.whole, right.whole, WHOLE, new IntArrayList());
                if (!whole.isEmpty()) {
                    IntArrayList lessOne = read(left.lessOne, right.whole, WHOLE, new IntArrayList());
                    add(elements, whole, read(left.whole, right.lessOne, LESS_ONE, lessOne), leftNode, rightNode);
                }
            });
            mark(right);
        });
        return gates(elements);
    }

    private void add(Map<Type, IntArrayList> elements, IntArrayList whole, IntArrayList lessOne, int left, int right) {
        Type type = new Type(closure(whole), closure(lessOne));
        if (!type.lessOne.containsAll(type.whole)) {
            IntArrayList pairs = elements.get(type);
            if (pairs == null) {
                scope.reserve(type.bytes());
                pairs = new IntArrayList(2);
                elements.put(type, pairs);
            }
            scope.reserve(4 * Integer.BYTES);
            pairs.add(left);
            pairs.add(right);
        }
    }

    private Map<Type, Integer> gates(Map<Type, IntArrayList> elements) {
        Map<Type, Integer> gates = new LinkedHashMap<>();
        elements.forEach((type, pairs) -> {
            for (int i = 0; i < pairs.size(); i += 2) {
                builder.element(pairs.getInt(i), pairs.getInt(i + 1));
            }
            gates.put(type, builder.gate());
            scope.release(2L * Integer.BYTES * pairs.size());
        });
        return gates;
    }

    /** Marks a type's nodes, or takes its marks away again. */
    private void mark(Type type) {
        type.whole.forEach(node -> marks[node] ^= WHOLE);
        type.lessOne.forEach(node -> marks[node] ^= LESS_ONE);
    }

    private void indexReaders(int level) {
        scope.release(readerBytes);
        readerBytes = 0;
        for (int gate = firstGates[level]; gate != END; gate = nextGates[gate]) {
            readerBytes += BYTES_PER_TYPE * (nnf.end(gate) - nnf.start(gate));
        }
        scope.reserve(readerBytes);
        readers = new Int2ObjectOpenHashMap<>(4);
        for (int gate = firstGates[level]; gate != END; gate = nextGates[gate]) {
            for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                int left = nnf.left(element);
                int right = nnf.right(element);
                readers.computeIfAbsent(left, node -> new LongArrayList(2)).add(pair(right, gate));
                readers.computeIfAbsent(right, node -> new LongArrayList(2)).add(pair(left, gate));
                step();
            }
        }
        readers.values().forEach(list -> Arrays.sort(list.elements(), 0, list.size()));
    }

    /** Adds the gates that have an element with a side in each list. The right one has the mark. */
    private IntArrayList read(IntList lefts, IntList rights, int mark, IntArrayList gates) {
        for (int i = 0; i < lefts.size() && !rights.isEmpty(); i++) {
            LongArrayList elements = readers.get(lefts.getInt(i));
            if (elements == null) {
                continue;
            }
            if (elements.size() > 8 * rights.size()) {
                rights.forEach(right -> addReaders(elements, right, gates));
                continue;
            }
            for (int j = 0; j < elements.size(); j++) {
                if ((marks[(int) (elements.getLong(j) >> Integer.SIZE)] & mark) != 0) {
                    addOnce((int) elements.getLong(j), gates);
                }
            }
            step();
        }
        return gates;
    }

    /** Returns the exposed nodes among these and the gates of the same level that they satisfy. */
    private IntList closure(IntArrayList nodes) {
        for (int i = 0; i < nodes.size(); i++) {
            LongArrayList elements = readers.get(nodes.getInt(i));
            if (elements != null) {
                addReaders(elements, Nnf.TRUE, nodes);
            }
        }
        nodes.removeIf(node -> !exposed.get(node));
        Arrays.sort(nodes.elements(), 0, nodes.size());
        return nodes;
    }

    private void addReaders(LongArrayList elements, int otherSide, IntArrayList gates) {
        int at = ~Arrays.binarySearch(elements.elements(), 0, elements.size(), pair(otherSide, END));
        for (; at < elements.size() && elements.getLong(at) >> Integer.SIZE == otherSide; at++) {
            addOnce((int) elements.getLong(at), gates);
        }
        step();
    }

    private void addOnce(int gate, IntArrayList gates) {
        if (!gates.contains(gate)) {
            gates.add(gate);
        }
        step();
    }

    private void step() {
        scope.tick(stepsLeft);
        if (--stepsLeft < 0) {
            throw new LimitExceededException("The circuit is too wide to compile its minimal models");
        }
    }

    private static long pair(int high, int low) {
        return ((long) high << Integer.SIZE) | low;
    }
}
