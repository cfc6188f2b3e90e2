package org.h2prob.lineage.internal.route.recursion;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * What a part of the graph looks like from outside: for each pair of its boundary vertices, a literal that tells whether
 * the part leads from one to the other.
 *
 * <p>A <em>closed</em> boundary keeps that relation transitive. This takes more gates than elimination needs, but the
 * compiler pays for the values that the live gates can take together, and for two-way links those are then the
 * partitions of the boundary and not all graphs on it. Every formula here is the same with its direction reversed, so
 * that two-way links give one gate to both directions.
 */
final class BoundaryPaths {
    private final Circuit.Builder gates;
    private final boolean closed;
    private final Budget budget;

    /** A permutation of the slots: first those in use, oldest first, so that a regular graph gives regular gates. */
    private int[] slots = {};

    private int[] vertices = {};
    private int[] matrix = {};
    private int[] into = {};
    private int[] outOf = {};
    private int capacity;
    private int size;

    BoundaryPaths(Circuit.Builder gates, boolean closed, Budget budget) {
        this.gates = gates;
        this.closed = closed;
        this.budget = budget;
    }

    int size() {
        return size;
    }

    int vertex(int index) {
        return vertices[slots[index]];
    }

    boolean contains(int vertex) {
        return indexOf(vertex) >= 0;
    }

    /** Returns the literal under which this part leads from one boundary vertex to another, by their indexes. */
    int leads(int from, int to) {
        return at(slots[from], slots[to]);
    }

    /** As {@link #leads}, for two vertices that need not be on the boundary. */
    int between(int from, int to) {
        return contains(from) && contains(to) ? leads(indexOf(from), indexOf(to)) : Circuit.FALSE;
    }

    /** Returns a vertex's place on the boundary, or a negative number. */
    int indexOf(int vertex) {
        int index = size - 1;
        while (index >= 0 && vertices[slots[index]] != vertex) {
            index--;
        }
        return index;
    }

    void clear() {
        size = 0;
    }

    /** Adds a link, with a literal for each direction. */
    void link(int first, int second, int forward, int backward) {
        int u = slotOf(first);
        int v = slotOf(second);
        if (closed) {
            closeOver(u, v, forward, backward);
        }
        extend(u, v, forward);
        extend(v, u, backward);
    }

    /** Adds a part that has no link in common with this one. */
    void absorb(BoundaryPaths other) {
        if (other.size == 2) {
            link(other.vertex(0), other.vertex(1), other.leads(0, 1), other.leads(1, 0));
            return;
        }
        int[] places = new int[other.size];
        boolean[] shared = new boolean[other.size];
        for (int i = 0; i < other.size; i++) {
            shared[i] = contains(other.vertex(i));
            places[i] = slotOf(other.vertex(i));
        }
        // Bit 0 says that an entry is as it was here, and bit 1 that it is as it was there. Each side is closed
        // already.
        byte[] origins = new byte[closed ? matrix.length : 0];
        Arrays.fill(origins, (byte) 1);
        for (int i = 0; i < other.size; i++) {
            for (int j = 0; j < other.size; j++) {
                if (closed && other.leads(i, j) != Circuit.FALSE) {
                    origins[places[i] * capacity + places[j]] =
                            (byte) (at(places[i], places[j]) == Circuit.FALSE ? 2 : 0);
                }
                extend(places[i], places[j], other.leads(i, j));
            }
        }
        // A path changes sides only at a vertex of both.
        for (int i = 0; i < other.size && closed; i++) {
            if (shared[i]) {
                pivot(places[i], origins);
            }
        }
        budget.check();
    }

    /**
     * Sets the entries that no longer matter, so that states which differ only in those become one. An arc into a vertex
     * that is reached changes nothing, and nor does an arc out of a vertex that leads to the only sink.
     *
     * @param onlySink the sink if nothing else is asked, or a negative number
     */
    void saturate(int source, int onlySink) {
        int from = indexOf(source);
        int to = indexOf(onlySink);
        for (int i = 0; i < size && closed && Math.max(from, to) >= 0; i++) {
            for (int j = 0; j < size && i != from; j++) {
                // An entry that is shared with its reverse is a partition's, which has one form already.
                if (leads(i, j) != Circuit.FALSE && leads(i, j) != leads(j, i) && j != to) {
                    extend(
                            slots[i],
                            slots[j],
                            gates.or(from < 0 ? Circuit.FALSE : leads(from, j), to < 0 ? Circuit.FALSE : leads(i, to)));
                }
            }
        }
    }

    /** Takes a vertex off the boundary. All its links must have been added. */
    void forget(int index) {
        int slot = slots[index];
        if (!closed) {
            pivot(slot, null);
            budget.check();
        }
        System.arraycopy(slots, index + 1, slots, index, --size - index);
        slots[size] = slot;
    }

    /** Adds the paths that use a new link between slots u and v, which a shortest one does once. */
    private void closeOver(int u, int v, int forward, int backward) {
        for (int i = 0; i < size; i++) {
            int a = slots[i];
            into[a] = Circuit.FALSE;
            outOf[a] = Circuit.FALSE;
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                int a = slots[i];
                int b = slots[j];
                if (a != b && a != u && a != v && b != u && b != v) {
                    extendAcross(a, b, u, v, forward, backward);
                }
            }
        }
        for (int i = 0; i < size; i++) {
            int a = slots[i];
            if (a != u && a != v) {
                int toU = at(a, u);
                int toV = at(a, v);
                int fromU = at(u, a);
                int fromV = at(v, a);
                extend(a, v, and(toU, forward));
                extend(a, u, and(toV, backward));
                if (forward == backward && toU == fromU && toV == fromV) {
                    matrix[v * capacity + a] = at(a, v);
                    matrix[u * capacity + a] = at(a, u);
                } else {
                    extend(v, a, and(fromU, backward));
                    extend(u, a, and(fromV, forward));
                }
            }
        }
    }

    private void extendAcross(int a, int b, int u, int v, int forward, int backward) {
        boolean there = forward != Circuit.FALSE && at(a, u) != Circuit.FALSE && at(v, b) != Circuit.FALSE;
        boolean back = backward != Circuit.FALSE && at(a, v) != Circuit.FALSE && at(u, b) != Circuit.FALSE;
        if (there && back && forward == backward) {
            // The link makes one vertex of u and v.
            into[a] = into[a] == Circuit.FALSE ? gates.or(at(a, u), at(a, v)) : into[a];
            outOf[b] = outOf[b] == Circuit.FALSE ? gates.or(at(u, b), at(v, b)) : outOf[b];
            extend(a, b, gates.and(into[a], forward, outOf[b]));
        } else if (there || back) {
            extend(
                    a,
                    b,
                    gates.or(
                            there ? gates.and(at(a, u), forward, at(v, b)) : Circuit.FALSE,
                            back ? gates.and(at(a, v), backward, at(u, b)) : Circuit.FALSE));
        }
    }

    /** A step of Warshall's algorithm: adds the paths through one slot, unless both halves have one closed origin. */
    private void pivot(int through, byte @Nullable [] origins) {
        for (int i = 0; i < size; i++) {
            int a = slots[i];
            for (int j = 0; j < size && at(a, through) != Circuit.FALSE; j++) {
                int b = slots[j];
                if (a == b || at(through, b) == Circuit.FALSE) {
                    continue;
                }
                if (origins != null) {
                    if ((origins[a * capacity + through] & origins[through * capacity + b]) != 0) {
                        continue;
                    }
                    origins[a * capacity + b] = 0;
                }
                extend(a, b, gates.and(at(a, through), at(through, b)));
            }
        }
    }

    private int at(int from, int to) {
        return matrix[from * capacity + to];
    }

    private int and(int a, int b) {
        return a == Circuit.FALSE ? a : gates.and(a, b);
    }

    private void extend(int from, int to, int literal) {
        if (literal != Circuit.FALSE) {
            int old = at(from, to);
            matrix[from * capacity + to] = old == Circuit.FALSE ? literal : gates.or(old, literal);
        }
    }

    /** Returns a vertex's slot, and puts it on the boundary if it is not there. */
    private int slotOf(int vertex) {
        int index = indexOf(vertex);
        if (index >= 0) {
            return slots[index];
        }
        if (size == capacity) {
            grow();
        }
        int slot = slots[size++];
        vertices[slot] = vertex;
        for (int i = 0; i < size; i++) {
            matrix[slot * capacity + slots[i]] = Circuit.FALSE;
            matrix[slots[i] * capacity + slot] = Circuit.FALSE;
        }
        return slot;
    }

    private void grow() {
        int grown = Math.max(8, 2 * capacity);
        int[] larger = budget.ints((long) grown * grown);
        for (int row = 0; row < capacity; row++) {
            System.arraycopy(matrix, row * capacity, larger, row * grown, capacity);
        }
        matrix = larger;
        slots = Arrays.copyOf(slots, grown);
        for (int slot = capacity; slot < grown; slot++) {
            slots[slot] = slot;
        }
        vertices = Arrays.copyOf(vertices, grown);
        into = new int[grown];
        outOf = new int[grown];
        capacity = grown;
    }
}
