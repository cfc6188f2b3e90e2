package org.h2prob.compiler.internal.format;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.TreeDecomposition;

/**
 * The PACE challenge's format for tree decompositions: a header {@code s td BAGS LARGEST VERTICES}, a line {@code b
 * NUMBER VERTEX...} for each bag, and a line for each edge of the tree.
 */
public final class TdFormat {
    private static final String HEADER = "the header 's td BAGS LARGEST VERTICES'";
    private static final int BYTES_PER_BAG = 48;

    private final TokenReader in;
    private final Budget scratch;
    private final int bagCount;
    private final int largestBag;
    private final int vertexCount;

    /** For each bag, where {@link #members} has its size, followed by its vertices. */
    private final Int2IntOpenHashMap offsets = new Int2IntOpenHashMap();

    private int[] members = new int[16];
    private int membersEnd;
    private int[] edges = new int[16];
    private int edgeCount;

    private TdFormat(TokenReader in, Budget scratch) throws IOException {
        this.in = in;
        this.scratch = scratch;
        if (!GrFormat.nextLine(in) || !in.accept("s") || !in.accept("td")) {
            throw in.expected(HEADER);
        }
        bagCount = in.nextInt("the number of bags", 0, Integer.MAX_VALUE);
        largestBag = in.nextInt("the size of the largest bag", 0, Integer.MAX_VALUE);
        vertexCount = in.nextInt("the number of vertices", 0, Integer.MAX_VALUE);
        in.endLine();
    }

    /** Reads a decomposition, in memory proportional to the file. Bags keep their numbers if parents follow children. */
    public static TreeDecomposition read(TokenReader in, Budget budget) throws IOException {
        try (Budget scratch = budget.scope()) {
            TdFormat format = new TdFormat(in, scratch);
            format.readLines();
            return format.root(TreeDecomposition.builder(format.vertexCount, budget));
        }
    }

    public static void write(TreeDecomposition tree, Appendable out) throws IOException {
        out.append("s td " + tree.bagCount() + " " + (tree.width() + 1) + " " + tree.vertexCount() + "\n");
        StringBuilder line = new StringBuilder();
        for (int bag = 0; bag < tree.bagCount(); bag++) {
            line.setLength(0);
            line.append("b ").append(bag + 1);
            for (int i = 0; i < tree.bagSize(bag); i++) {
                line.append(' ').append(tree.vertex(bag, i) + 1);
            }
            out.append(line.append('\n'));
        }
        for (int bag = 0; bag < tree.bagCount() - 1; bag++) {
            out.append((bag + 1) + " " + (tree.parent(bag) + 1) + "\n");
        }
    }

    private void readLines() throws IOException {
        while (GrFormat.nextLine(in)) {
            if (in.accept("b")) {
                readBag();
            } else {
                edges = scratch.grow(edges, 2L * edgeCount + 2);
                edges[2 * edgeCount] = in.nextInt("a bag", 1, bagCount) - 1;
                edges[2 * edgeCount + 1] = in.nextInt("a bag", 1, bagCount) - 1;
                in.endLine();
                if (++edgeCount >= bagCount) {
                    throw in.error("too many edges for a tree of " + bagCount + " bags");
                }
            }
        }
        if (offsets.size() < bagCount) {
            throw in.error("the file ends after " + offsets.size() + " of the header's " + bagCount + " bags");
        }
        if (edgeCount < bagCount - 1) {
            throw in.error(
                    "a tree of " + bagCount + " bags has " + (bagCount - 1) + " edges, but the file has " + edgeCount);
        }
    }

    private void readBag() throws IOException {
        int bag = in.nextInt("a bag", 1, bagCount) - 1;
        if (offsets.containsKey(bag)) {
            throw in.error("bag " + (bag + 1) + " is given twice");
        }
        scratch.reserve(BYTES_PER_BAG);
        int offset = membersEnd;
        offsets.put(bag, offset);
        append(0);
        while (in.hasToken()) {
            append(in.nextInt("a vertex", 1, vertexCount) - 1);
            if (++members[offset] > largestBag) {
                throw in.error("bag " + (bag + 1) + " has more than the " + largestBag + " vertices of the header");
            }
        }
    }

    private void append(int value) {
        members = scratch.grow(members, membersEnd + 1L);
        members[membersEnd++] = value;
    }

    /** Takes off the least leaf again and again. A leaf's parent is the exclusive or of the neighbours that are left. */
    private TreeDecomposition root(TreeDecomposition.Builder tree) throws IOException {
        int[] degrees = scratch.ints(bagCount);
        int[] parents = scratch.ints(bagCount);
        int[] numbers = scratch.ints(bagCount);
        for (int i = 0; i < 2 * edgeCount; i++) {
            degrees[edges[i]]++;
            parents[edges[i]] ^= edges[i ^ 1];
        }
        int root = bagCount - 1;
        int taken = 0;
        for (int bag = 0; bag < root; bag++) {
            for (int leaf = bag; leaf <= bag && degrees[leaf] == 1; leaf = parents[leaf]) {
                numbers[leaf] = addBag(tree, leaf);
                degrees[leaf] = 0;
                degrees[parents[leaf]]--;
                parents[parents[leaf]] ^= leaf;
                taken++;
            }
        }
        if (taken < root) {
            throw in.error("the edges between the bags do not form a tree");
        }
        if (root >= 0) {
            numbers[root] = addBag(tree, root);
        }
        for (int bag = 0; bag < root; bag++) {
            tree.attach(numbers[bag], numbers[parents[bag]]);
        }
        return tree.build();
    }

    private int addBag(TreeDecomposition.Builder tree, int bag) {
        int offset = offsets.get(bag);
        return tree.bagRange(members, offset + 1, offset + 1 + members[offset]);
    }
}
