package org.h2prob.compiler.internal.graph;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * What is left of a graph while its vertices are eliminated.
 *
 * <p>Eliminating a vertex of degree d takes amortised time O(d²), whatever the degrees of its neighbours. To that end
 * the list of a <em>hub</em>, a vertex whose degree was ever large, is not read when a neighbour goes: it keeps dead
 * entries, an edge to an ordinary vertex is looked for at the other end, and edges between hubs are in a hash set.
 */
final class ShrinkingGraph {
    private static final int HUB_DEGREE = 96;
    private static final int BYTES_PER_HUB_EDGE = 48;
    private static final byte ORDINARY = 0;
    private static final byte HUB = 1;
    private static final byte GONE = 2;

    private final Budget budget;
    private final byte[] states;
    private final int[] degrees;
    private final int[] starts;
    private final int[] ends;
    private final int[] limits;
    private final int[] marks;
    private int[] lists;
    private int listsEnd;
    private int mark;
    private int remaining;
    private int[] separator = new int[16];
    private @Nullable LongOpenHashSet hubEdges;

    ShrinkingGraph(Adjacency graph, Budget budget) {
        int size = graph.size();
        this.budget = budget;
        remaining = size;
        states = budget.bytes(size);
        degrees = budget.ints(size);
        starts = budget.ints(size);
        ends = budget.ints(size);
        limits = budget.ints(size);
        marks = budget.ints(size);
        lists = budget.ints(2L * graph.edgeCount() + size + size / 4 + 64);
        for (int vertex = 0; vertex < size; vertex++) {
            degrees[vertex] = graph.degree(vertex);
            graph.copyNeighbours(vertex, lists, listsEnd);
            starts[vertex] = listsEnd;
            ends[vertex] = listsEnd + degrees[vertex];
            listsEnd = ends[vertex] + 1;
            limits[vertex] = listsEnd;
            budget.tick(vertex);
        }
        for (int vertex = 0; vertex < size; vertex++) {
            promoteIfLarge(vertex);
        }
    }

    /** Returns the number of vertices, gone or not. */
    int size() {
        return states.length;
    }

    int remaining() {
        return remaining;
    }

    boolean isGone(int vertex) {
        return states[vertex] == GONE;
    }

    int degree(int vertex) {
        return degrees[vertex];
    }

    /** Returns where a vertex's neighbours start. Vertices that are gone may be among them. */
    int start(int vertex) {
        return starts[vertex];
    }

    int end(int vertex) {
        return ends[vertex];
    }

    int neighbour(int index) {
        return lists[index];
    }

    /** Returns an array that starts with the neighbours that the last vertex to go had. */
    int[] separator() {
        return separator;
    }

    /** Removes a vertex and makes a clique of its neighbours. Returns how many those are. */
    int eliminate(int vertex) {
        int count = remove(vertex);
        if (count < 2) {
            return count;
        }
        for (int i = 0; i < count; i++) {
            int a = separator[i];
            if (states[a] == HUB) {
                for (int j = 0; j < i; j++) {
                    if (states[separator[j]] == HUB && addHubEdge(a, separator[j])) {
                        append(a, separator[j]);
                        append(separator[j], a);
                    }
                }
                continue;
            }
            markNeighbours(a);
            for (int j = 0; j < count; j++) {
                int b = separator[j];
                if (marks[b] != mark && j != i) {
                    append(a, b);
                    if (states[b] == HUB) {
                        append(b, a);
                    }
                }
            }
        }
        for (int i = 0; i < count; i++) {
            promoteIfLarge(separator[i]);
        }
        if (count > 32) {
            budget.check();
        }
        return count;
    }

    /** Removes a vertex and adds no edge. Returns how many neighbours it had. */
    int remove(int vertex) {
        separator = budget.grow(separator, degrees[vertex]);
        states[vertex] = GONE;
        budget.tick(remaining--);
        int count = 0;
        for (int i = starts[vertex]; i < ends[vertex]; i++) {
            int other = lists[i];
            if (states[other] != GONE) {
                separator[count++] = other;
                degrees[other]--;
            }
        }
        return count;
    }

    /** Adds an edge that is not there. */
    void connect(int a, int b) {
        append(a, b);
        append(b, a);
        if (states[a] == HUB && states[b] == HUB) {
            addHubEdge(a, b);
        }
        promoteIfLarge(a);
        promoteIfLarge(b);
    }

    boolean adjacent(int a, int b) {
        if (states[a] == HUB && states[b] == HUB) {
            return hubEdges != null && hubEdges.contains(key(a, b));
        }
        int from = degrees[a] < degrees[b] ? a : b;
        from = states[from] == HUB ? a + b - from : from;
        int to = a + b - from;
        for (int i = starts[from]; i < ends[from]; i++) {
            if (lists[i] == to) {
                return true;
            }
        }
        return false;
    }

    /** Writes the common neighbours of two vertices and returns their number, in time linear in the lesser degree. */
    int commonNeighbours(int a, int b, int[] common) {
        int small = degrees[a] < degrees[b] ? a : b;
        int large = a + b - small;
        boolean marked = degrees[large] <= 8L * degrees[small] + HUB_DEGREE;
        dropGone(small);
        if (marked) {
            markNeighbours(large);
        }
        int count = 0;
        for (int i = starts[small]; i < ends[small]; i++) {
            int other = lists[i];
            if (marked ? marks[other] == mark : other != large && adjacent(other, large)) {
                common[count++] = other;
            }
        }
        return count;
    }

    private void markNeighbours(int vertex) {
        if (++mark == Integer.MAX_VALUE) {
            Arrays.fill(marks, 0);
            mark = 1;
        }
        int kept = starts[vertex];
        for (int i = kept, end = ends[vertex]; i < end; i++) {
            int other = lists[i];
            if (states[other] != GONE) {
                marks[other] = mark;
                lists[kept++] = other;
            }
        }
        ends[vertex] = kept;
    }

    private void dropGone(int vertex) {
        if (ends[vertex] - starts[vertex] > degrees[vertex]) {
            int kept = starts[vertex];
            for (int i = kept; i < ends[vertex]; i++) {
                if (states[lists[i]] != GONE) {
                    lists[kept++] = lists[i];
                }
            }
            ends[vertex] = kept;
        }
    }

    private void append(int vertex, int neighbour) {
        if (ends[vertex] == limits[vertex]) {
            makeRoom(vertex);
        }
        lists[ends[vertex]++] = neighbour;
        degrees[vertex]++;
    }

    /** Leaves at least a quarter of a list free, which pays for reading it. */
    private void makeRoom(int vertex) {
        dropGone(vertex);
        int degree = degrees[vertex];
        if (limits[vertex] - ends[vertex] <= degree / 3) {
            lists = budget.grow(lists, listsEnd + 2L * degree + 2);
            System.arraycopy(lists, starts[vertex], lists, listsEnd, degree);
            starts[vertex] = listsEnd;
            ends[vertex] = listsEnd + degree;
            listsEnd += 2 * degree + 2;
            limits[vertex] = listsEnd;
        }
    }

    private void promoteIfLarge(int vertex) {
        if (degrees[vertex] > HUB_DEGREE && states[vertex] == ORDINARY) {
            states[vertex] = HUB;
            for (int i = starts[vertex]; i < ends[vertex]; i++) {
                if (states[lists[i]] == HUB) {
                    addHubEdge(vertex, lists[i]);
                }
            }
        }
    }

    private boolean addHubEdge(int a, int b) {
        if (hubEdges == null) {
            hubEdges = new LongOpenHashSet();
        }
        boolean added = hubEdges.add(key(a, b));
        if (added && hubEdges.size() % 1024 == 0) {
            budget.reserve(1024 * BYTES_PER_HUB_EDGE);
            budget.check();
        }
        return added;
    }

    private static long key(int a, int b) {
        return (long) Math.min(a, b) << 32 | Math.max(a, b);
    }
}
