package org.h2prob.internal.tools.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Graph;
import org.h2prob.compiler.TreeDecomposition;

/** Draws facts as a graph on the values that the query joins, beside a tree decomposition of that graph. */
final class InstanceDrawing {
    private static final int EDGE_X = 74;
    private static final int EDGE_Y = 50;
    private static final int MARGIN_X = 76;
    private static final int MARGIN_Y = 24;
    private static final double AREA_PER_BOX = 7000;
    private static final int BOX_HEIGHT = 22;
    private static final int BOX_GAP = 4;
    private static final int MAX_LABEL = 18;

    private final List<Element> elements = new ArrayList<>();
    private final List<Link> links;
    private final int[][] members;
    private final TreeDecomposition tree;

    /** A value within a class of joined columns: order 7 and customer 7 are two elements. */
    record Element(int columns, String value) {}

    /** A fact and the elements that it holds. */
    record Link(Label label, List<Element> elements) {}

    InstanceDrawing(List<Link> links, Budget budget) {
        this.links = links;
        links.stream().flatMap(link -> link.elements().stream()).distinct().forEach(elements::add);
        this.members = links.stream()
                .map(link -> link.elements().stream()
                        .mapToInt(elements::indexOf)
                        .distinct()
                        .toArray())
                .toArray(int[][]::new);
        Graph.Builder graph = Graph.builder(elements.size(), budget);
        for (int[] clique : members) {
            for (int i = 0; i < clique.length; i++) {
                for (int j = 0; j < i; j++) {
                    graph.edge(clique[i], clique[j]);
                }
            }
        }
        this.tree = TreeDecomposition.of(graph.build(), budget);
    }

    int width() {
        return tree.width();
    }

    /** Draws each fact as a small box with a line to each of its elements. */
    Html graph() {
        int count = elements.size();
        List<int[]> edges = new ArrayList<>();
        for (int fact = 0; fact < members.length; fact++) {
            for (int element : members[fact]) {
                edges.add(new int[] {element, count + fact});
            }
        }
        double[][] points = StressLayout.of(count + links.size(), edges);
        // A crowded graph, such as a hub, gets longer edges.
        double room = Math.max(
                1,
                Math.sqrt(points.length
                        * AREA_PER_BOX
                        / (1 + extent(points, 0))
                        / (1 + extent(points, 1))
                        / EDGE_X
                        / EDGE_Y));
        for (double[] point : points) {
            point[0] *= room * EDGE_X;
            point[1] *= room * EDGE_Y;
        }
        StressLayout.separate(
                points, box -> BOX_GAP + (box < count ? boxWidth(box) : Label.WIDTH), BOX_GAP + BOX_HEIGHT);
        double width = fit(points, 0, MARGIN_X);
        double height = fit(points, 1, MARGIN_Y);
        Stream<Html> lines = edges.stream()
                .map(edge -> Html.of(
                        "<path class=wire d='M%.1f %.1fL%.1f %.1f'/>",
                        points[edge[0]][0], points[edge[0]][1], points[edge[1]][0], points[edge[1]][1]));
        Stream<Html> values = IntStream.range(0, count).mapToObj(element -> element(element, points[element]));
        Stream<Html> facts = IntStream.range(0, links.size())
                .mapToObj(fact -> links.get(fact).label().box(points[count + fact][0], points[count + fact][1], true));
        return Html.of(
                "<svg class=instance role=img aria-label='The facts as a graph' viewBox='0 0 %.0f %.0f'"
                        + " style='max-width:%1$.0fpx;min-width:%.0fpx'>%s%s%s</svg>",
                width, height, 0.6 * width, Html.join(lines), Html.join(values), Html.join(facts));
    }

    /** Lists the bags from the root down. A bag's last child goes straight below it, and the others are indented. */
    Html decomposition() {
        return Html.of("<ol class=tree>%s</ol>", chain(tree.bagCount() - 1));
    }

    private Html chain(int bag) {
        List<Integer> children = children(bag)
                .boxed()
                .sorted(Comparator.comparingInt(this::size))
                .toList();
        List<Integer> members = IntStream.range(0, tree.bagSize(bag))
                .mapToObj(i -> tree.vertex(bag, i))
                .toList();
        return Html.of(
                "<li><span class=bag data-key='%s'>%s</span>%s</li>%s",
                members.stream().map(element -> "e" + element).collect(Collectors.joining(" ")),
                Html.join(members.stream()
                        .map(element -> Html.of("<span title='%s'>%s</span>", value(element), shortValue(element)))),
                Html.join(children.stream()
                        .limit(Math.max(0, children.size() - 1))
                        .map(child -> Html.of("<ol>%s</ol>", chain(child)))),
                children.isEmpty() ? Html.EMPTY : chain(children.get(children.size() - 1)));
    }

    private IntStream children(int bag) {
        return IntStream.range(0, bag).filter(child -> tree.parent(child) == bag);
    }

    private int size(int bag) {
        return 1 + children(bag).map(this::size).sum();
    }

    private Html element(int element, double[] at) {
        String text = shortValue(element);
        double width = boxWidth(element);
        return Html.of(
                "<g class=element data-key='e%d' transform='translate(%.1f %.1f)'><title>%s</title>"
                        + "<rect x='%.1f' y='-11' width='%.1f' height='22' rx='11'/><text>%s</text></g>",
                element, at[0], at[1], value(element), -width / 2, width, text);
    }

    /** Guesses at the reader's font, by capitals, other narrow letters and the wide ones of East Asia. */
    private double boxWidth(int element) {
        return 16
                + shortValue(element)
                        .codePoints()
                        .mapToDouble(c -> c >= 0x1100 ? 12 : Character.isLowerCase(c) ? 6.8 : 8)
                        .sum();
    }

    private String value(int element) {
        return elements.get(element).value();
    }

    private String shortValue(int element) {
        String value = value(element);
        return value.codePointCount(0, value.length()) <= MAX_LABEL ? value : shortened(value);
    }

    /** Names such as URLs and concept:city:york differ at their ends, and other text at its start. */
    private static String shortened(String value) {
        boolean path = !value.contains(" ") && (value.contains(":") || value.contains("/"));
        return path
                ? "…" + value.substring(value.offsetByCodePoints(value.length(), 1 - MAX_LABEL))
                : value.substring(0, value.offsetByCodePoints(0, MAX_LABEL - 1)) + "…";
    }

    /** Moves the points inside the margin along one axis, and returns the picture's length there. */
    private static double fit(double[][] points, int axis, int margin) {
        double least =
                Arrays.stream(points).mapToDouble(point -> point[axis]).min().orElse(0);
        for (double[] point : points) {
            point[axis] += margin - least;
        }
        return 2.0 * margin + extent(points, axis);
    }

    private static double extent(double[][] points, int axis) {
        var range = Arrays.stream(points).mapToDouble(point -> point[axis]).summaryStatistics();
        return range.getMax() - range.getMin();
    }
}
