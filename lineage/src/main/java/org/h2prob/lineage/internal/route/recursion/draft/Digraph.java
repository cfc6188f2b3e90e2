package org.h2prob.lineage.internal.route.recursion.draft;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * A directed graph with a literal on each arc and a seed literal on each vertex. In a world, a vertex is <em>reached</em>
 * if true arcs lead to it from a vertex whose seed is true.
 *
 * <p>Arcs are stored in rows, one for each vertex, and rows are filled in order. While tuples are being derived, a row
 * holds the arcs that leave its vertex. In a graph made by {@link #transpose} it holds those that enter.
 */
public final class Digraph {
    public static final int NONE = -1;

    private final Budget budget;
    private int[] seeds = new int[16];
    private int[] starts = new int[17];
    private int[] others = new int[16];
    private int[] literals = new int[16];
    private int size;
    private int rowCount;
    private int arcCount;

    public Digraph(Budget budget) {
        this.budget = budget;
    }

    public int size() {
        return size;
    }

    public int arcCount() {
        return arcCount;
    }

    public int seed(int vertex) {
        return seeds[vertex];
    }

    public int start(int vertex) {
        return starts[vertex];
    }

    public int end(int vertex) {
        return starts[vertex + 1];
    }

    /** Returns the end of an arc that is not the vertex of its row. */
    public int other(int arc) {
        return others[arc];
    }

    public int literal(int arc) {
        return literals[arc];
    }

    public void setSeed(int vertex, int literal) {
        seeds[vertex] = literal;
    }

    public void setLiteral(int arc, int literal) {
        literals[arc] = literal;
    }

    /** Adds a vertex with a false seed. */
    public void addVertex() {
        seeds = budget.grow(seeds, ++size);
    }

    /** Adds an arc to the first row that has not been ended. */
    public void addArc(int other, int literal) {
        if (arcCount == others.length) {
            others = budget.grow(others, arcCount + 1L);
            literals = budget.grow(literals, arcCount + 1L);
        }
        others[arcCount] = other;
        literals[arcCount++] = literal;
    }

    /** Drops the vertices from one on, with their arcs. The rows of all earlier ones have been ended. */
    public void truncate(int vertex) {
        Arrays.fill(seeds, vertex, size, Circuit.FALSE);
        size = vertex;
        rowCount = vertex;
        arcCount = starts[vertex];
    }

    public void endRow() {
        starts = budget.grow(starts, rowCount + 2L);
        starts[++rowCount] = arcCount;
    }

    /** Returns whether two ranges of vertices have the same seeds and the same arcs within themselves, in the same order. */
    boolean repeats(int start, int end, int laterStart, int laterEnd) {
        int shift = laterStart - start;
        if (laterEnd - end != shift || !Arrays.equals(seeds, start, end, seeds, laterStart, laterEnd)) {
            return false;
        }
        int arcShift = starts[laterStart] - starts[start];
        return IntStream.rangeClosed(start, end).allMatch(vertex -> starts[vertex + shift] == starts[vertex] + arcShift)
                && IntStream.range(starts[start], starts[end])
                        .allMatch(arc -> others[arc + arcShift] == others[arc] + shift
                                && literals[arc + arcShift] == literals[arc]);
    }

    /** Returns the graph with each arc in the row of its other end, less the arcs that are false. */
    Digraph transpose(Budget scope) {
        int[] identity = scope.ints(size);
        Arrays.setAll(identity, vertex -> vertex);
        Digraph result = rearrange(identity, size, true, scope);
        System.arraycopy(seeds, 0, result.seeds, 0, size);
        return result;
    }

    /** Returns the graph in which each vertex becomes its image, or is dropped if that is {@link #NONE}. */
    Digraph quotient(int[] images, int imageCount, Circuit.Builder gates, Budget scope) {
        Digraph result = rearrange(images, imageCount, false, scope);
        for (int vertex = 0; vertex < size; vertex++) {
            if (images[vertex] != NONE && seeds[vertex] != Circuit.FALSE) {
                result.seeds[images[vertex]] = gates.or(result.seeds[images[vertex]], seeds[vertex]);
            }
        }
        return result;
    }

    /** A counting sort of the arcs: the first pass counts and the second places. */
    private Digraph rearrange(int[] images, int imageCount, boolean transposed, Budget scope) {
        Digraph result = new Digraph(scope);
        result.size = imageCount;
        result.rowCount = imageCount;
        result.seeds = scope.ints(imageCount);
        result.starts = scope.ints(imageCount + 2L);
        for (int pass = 0; pass < 2; pass++) {
            for (int vertex = 0; vertex < size; vertex++) {
                int own = images[vertex];
                for (int arc = starts[vertex]; arc < starts[vertex + 1] && own != NONE; arc++) {
                    int other = images[others[arc]];
                    if (other == NONE || other == own || literals[arc] == Circuit.FALSE) {
                        continue;
                    }
                    int row = transposed ? other : own;
                    if (pass == 0) {
                        result.starts[row + 2]++;
                    } else {
                        int place = result.starts[row + 1]++;
                        result.others[place] = own + other - row;
                        result.literals[place] = literals[arc];
                    }
                }
                scope.tick(vertex);
            }
            if (pass == 0) {
                for (int row = 0; row < imageCount; row++) {
                    result.starts[row + 2] += result.starts[row + 1];
                }
                result.arcCount = result.starts[imageCount + 1];
                result.others = scope.ints(result.arcCount);
                result.literals = scope.ints(result.arcCount);
            }
        }
        return result;
    }
}
