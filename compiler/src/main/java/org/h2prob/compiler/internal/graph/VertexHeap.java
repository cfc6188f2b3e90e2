package org.h2prob.compiler.internal.graph;

import org.h2prob.compiler.Budget;

/** A binary min-heap of vertices whose keys change. */
final class VertexHeap {
    /** The heap starts at index 1, so that a position of 0 means absent. */
    private final int[] vertices;

    private final long[] keys;
    private final int[] positions;
    private int size;

    VertexHeap(int vertexCount, Budget budget) {
        vertices = budget.ints(vertexCount + 1L);
        keys = budget.longs(vertexCount + 1L);
        positions = budget.ints(vertexCount);
    }

    /** Adds a vertex or changes its key. */
    void put(int vertex, long key) {
        settle(positions[vertex] == 0 ? ++size : positions[vertex], vertex, key);
    }

    /** Removes and returns the vertex with the least key. */
    int poll() {
        int least = vertices[1];
        size--;
        settle(1, vertices[size + 1], keys[size + 1]);
        positions[least] = 0;
        return least;
    }

    private void settle(int start, int vertex, long key) {
        int hole = start;
        for (; hole > 1 && keys[hole / 2] > key; hole /= 2) {
            place(hole, vertices[hole / 2], keys[hole / 2]);
        }
        while (hole <= size / 2) {
            int child = 2 * hole < size && keys[2 * hole + 1] < keys[2 * hole] ? 2 * hole + 1 : 2 * hole;
            if (keys[child] >= key) {
                break;
            }
            place(hole, vertices[child], keys[child]);
            hole = child;
        }
        place(hole, vertex, key);
    }

    private void place(int position, int vertex, long key) {
        vertices[position] = vertex;
        keys[position] = key;
        positions[vertex] = position;
    }
}
