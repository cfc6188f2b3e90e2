package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.format.GrFormat;
import org.h2prob.compiler.internal.format.TdFormat;
import org.h2prob.compiler.internal.format.TokenReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TreeDecompositionTest {
    private final Budget budget = Budget.standard();

    @Property(tries = 150, seed = "1")
    void smallGraphsGetValidDecompositionsOfTheirTreewidth(@ForAll long seed) throws IOException {
        Graph graph = randomGraph(new Random(seed));
        TreeDecomposition tree = TreeDecomposition.of(graph, budget);
        assertThat(isValid(tree, graph)).isTrue();
        assertThat(tree.width()).isEqualTo(treewidth(graph));
        assertThat(text(td(text(tree)))).isEqualTo(text(tree));
        assertThat(text(gr(text(graph)))).isEqualTo(text(graph));
    }

    @Property(tries = 1000, seed = "2")
    void checkAgreesWithTheDefinition(@ForAll long seed) {
        Random random = new Random(seed);
        Graph graph = randomGraph(random);
        TreeDecomposition.Builder builder = TreeDecomposition.builder(graph.vertexCount(), budget);
        int bags = 1 + random.nextInt(4);
        for (int bag = 0; bag < bags; bag++) {
            builder.bag(IntStream.range(0, graph.vertexCount())
                    .filter(v -> random.nextInt(5) > 0)
                    .toArray());
        }
        for (int bag = 0; bag < bags - 1; bag++) {
            builder.attach(bag, random.nextInt(bag + 1, bags));
        }
        TreeDecomposition tree = builder.build();
        if (isValid(tree, graph)) {
            tree.check(graph);
        } else {
            assertThatThrownBy(() -> tree.check(graph)).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void readsBagsAndEdgesInAnyOrder() throws IOException {
        TreeDecomposition tree = td("c a path\r\ns td 3 2 4\r\n3 1\r\nb 3 2 1\r\nb 1 2 3\r\n1 2\r\nb 2 4 3");
        tree.check(gr("p tw 4 3\n1 2\nc between\n2 3\n3 4\n"));
        assertThat(text(tree)).isEqualTo("s td 3 2 4\nb 1 3 4\nb 2 2 3\nb 3 1 2\n1 2\n2 3\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                   | g.gr:1: expected the header
            p cnf 1 1                            | g.gr:1: expected the header
            p tw 2 1;1 3                         | g.gr:2: expected a vertex from 1 to 2
            p tw 2 1;1 2 2                       | g.gr:2: expected the end of the line
            p tw 2 1;1 2;2 1                     | g.gr:3: more edges than the 1
            p tw 2000000000 2000000000;1 2       | g.gr:2: the file ends after 1 of
            """)
    void badGraphsGetTheirLineAndCause(String file, String message) {
        assertThatThrownBy(() -> gr(file.replace(';', '\n'))).hasMessageStartingWith(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            s td 2 1 2;b 1 1;b 1 2                        | g.td:3: bag 1 is given twice
            s td 1 1 2;b 1 1 2                            | g.td:2: bag 1 has more than
            s td 2 1 2;b 1 1;b 2 2                        | g.td:3: a tree of 2 bags has 1 edges
            s td 3 0 0;b 1;b 2;b 3;1 2;2 1                | g.td:6: the edges between the bags do not form a tree
            s td 3 0 0;b 1;b 2;b 3;1 2;3 3                | g.td:6: the edges between the bags do not form a tree
            s td 2000000000 9 2000000000;b 1999999999 7   | g.td:2: the file ends after 1 of
            """)
    void badDecompositionsGetTheirLineAndCause(String file, String message) {
        assertThatThrownBy(() -> td(file.replace(';', '\n'))).hasMessageStartingWith(message);
    }

    @Test
    void hugeEmptyGraphIsRefusedBeforeItIsAllocated() {
        try (Budget small = Budget.of(1 << 20, 1, () -> {})) {
            assertThatThrownBy(() -> GrFormat.read(TokenReader.of("g.gr", "p tw 2000000000 0", small), small))
                    .isInstanceOf(LimitExceededException.class);
        }
    }

    @Property(tries = 1500, seed = "3")
    void damagedFilesAreReadOrRefusedByLine(@ForAll long seed, @ForAll boolean asGraph) throws IOException {
        Random random = new Random(seed);
        Graph graph = randomGraph(random);
        StringBuilder file = new StringBuilder(asGraph ? text(graph) : text(TreeDecomposition.of(graph, budget)));
        for (int i = random.nextInt(3); i >= 0; i--) {
            int at = random.nextInt(file.length());
            file.replace(at, at + random.nextInt(3), String.valueOf("0123456789 \n-bcpé".charAt(random.nextInt(17))));
        }
        try {
            String read = asGraph ? text(gr(file.toString())) : text(td(file.toString()));
            assertThat(asGraph ? text(gr(read)) : text(td(read))).isEqualTo(read);
        } catch (FormatException e) {
            assertThat(e).hasMessageMatching("g\\.(gr|td):\\d+: .+");
        }
    }

    private Graph gr(String text) throws IOException {
        return GrFormat.read(TokenReader.of("g.gr", text, budget), budget);
    }

    private TreeDecomposition td(String text) throws IOException {
        return TdFormat.read(TokenReader.of("g.td", text, budget), budget);
    }

    private static String text(Graph graph) throws IOException {
        StringBuilder text = new StringBuilder();
        graph.write(text);
        return text.toString();
    }

    private static String text(TreeDecomposition tree) throws IOException {
        StringBuilder text = new StringBuilder();
        tree.write(text);
        return text.toString();
    }

    private Graph randomGraph(Random random) {
        int size = 1 + random.nextInt(9);
        Graph.Builder builder = Graph.builder(size, budget);
        for (int i = random.nextInt(4 * size); i > 0; i--) {
            builder.edge(random.nextInt(size), random.nextInt(size));
        }
        return builder.build();
    }

    private static boolean isValid(TreeDecomposition tree, Graph graph) {
        for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
            int v = vertex;
            int[] bags = IntStream.range(0, tree.bagCount())
                    .filter(bag -> tree.contains(bag, v))
                    .toArray();
            if (Arrays.stream(bags)
                            .filter(bag -> tree.parent(bag) >= 0 && tree.contains(tree.parent(bag), v))
                            .count()
                    != bags.length - 1) {
                return false;
            }
            for (int i = 0; i < graph.degree(v); i++) {
                int other = graph.neighbour(v, i);
                if (Arrays.stream(bags).noneMatch(bag -> tree.contains(bag, other))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The least width with which each set of vertices can be eliminated first. */
    private static int treewidth(Graph graph) {
        int[] widths = new int[1 << graph.vertexCount()];
        for (int set = 1; set < widths.length; set++) {
            widths[set] = Integer.MAX_VALUE;
            for (int last = 0; last < graph.vertexCount(); last++) {
                if ((set >> last & 1) != 0) {
                    int separator = Integer.bitCount(reach(graph, last, set, 1 << last) & ~set);
                    widths[set] = Math.min(widths[set], Math.max(widths[set ^ 1 << last], separator));
                }
            }
        }
        return widths[widths.length - 1];
    }

    private static int reach(Graph graph, int from, int through, int seen) {
        int reached = seen;
        for (int i = 0; i < graph.degree(from); i++) {
            int next = graph.neighbour(from, i);
            if ((reached >> next & 1) == 0) {
                reached |= 1 << next;
                reached = (through >> next & 1) == 0 ? reached : reach(graph, next, through, reached);
            }
        }
        return reached;
    }
}
