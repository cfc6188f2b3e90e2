package org.h2prob.internal.tools.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Places the vertices of a small graph so that distances on the page follow distances in the graph.
 *
 * <p>Stochastic gradient descent on the stress: a step moves one pair of vertices towards its ideal distance, by a
 * share that falls from all to almost nothing. The best of a few starts is kept. Takes O(n³).
 */
final class StressLayout {
    private static final int STARTS = 8;
    private static final int ROUNDS = 40;
    private static final int MAX_PUSHES = 2000;

    private StressLayout() {}

    /** Returns the x and y of each vertex, in edge lengths, with the longest extent along x. */
    static double[][] of(int size, List<int[]> edges) {
        double[][] distance = distances(size, edges);
        Random random = new Random(1);
        return Stream.generate(() -> descend(distance, random))
                .limit(STARTS)
                .min(Comparator.comparingDouble(points -> stress(points, distance)))
                .map(StressLayout::turnedFlat)
                .orElseThrow();
    }

    /** Pushes apart the boxes around the points, each pair along the axis on which it overlaps less. */
    static void separate(double[][] points, IntToDoubleFunction widthOf, double height) {
        double[] widths = new double[points.length];
        Arrays.setAll(widths, widthOf);
        boolean moved = true;
        for (int round = 0; moved && round < MAX_PUSHES; round++) {
            moved = false;
            for (int a = 0; a < points.length; a++) {
                for (int b = 0; b < a; b++) {
                    double across = (widths[a] + widths[b]) / 2 - Math.abs(points[a][0] - points[b][0]);
                    double down = height - Math.abs(points[a][1] - points[b][1]);
                    if (across > 0 && down > 0) {
                        int axis = across < down ? 0 : 1;
                        double push =
                                Math.copySign(Math.min(across, down) / 2 + 0.5, points[a][axis] - points[b][axis]);
                        points[a][axis] += push;
                        points[b][axis] -= push;
                        moved = true;
                    }
                }
            }
        }
    }

    private static double[][] distances(int size, List<int[]> edges) {
        double[][] distance = new double[size][size];
        for (int a = 0; a < size; a++) {
            Arrays.fill(distance[a], size);
            distance[a][a] = 0;
        }
        for (int[] edge : edges) {
            distance[edge[0]][edge[1]] = 1;
            distance[edge[1]][edge[0]] = 1;
        }
        for (int via = 0; via < size; via++) {
            for (double[] from : distance) {
                for (int to = 0; to < size; to++) {
                    from[to] = Math.min(from[to], from[via] + distance[via][to]);
                }
            }
        }
        double diameter = Arrays.stream(distance)
                .flatMapToDouble(Arrays::stream)
                .filter(length -> length < size)
                .max()
                .orElse(0);
        // Separate components stand just out of each other's reach.
        double apart = Math.max(diameter + 1, Math.sqrt(size));
        for (double[] from : distance) {
            Arrays.setAll(from, to -> from[to] < size ? from[to] : apart);
        }
        return distance;
    }

    private static double[][] descend(double[][] distance, Random random) {
        int size = distance.length;
        double[][] points = new double[size][];
        Arrays.setAll(points, unused -> new double[] {random.nextDouble(), random.nextDouble()});
        for (int round = 0; round < ROUNDS; round++) {
            double rate = (double) size * size * Math.pow(0.02 / size / size, round / (ROUNDS - 1.0));
            for (int step = 0; step < size * size; step++) {
                int a = random.nextInt(size);
                int b = random.nextInt(size);
                double length = length(points[a], points[b]);
                if (length > 0) {
                    double ideal = distance[a][b];
                    double share = Math.min(1, rate / (ideal * ideal)) * (length - ideal) / (2 * length);
                    for (int axis = 0; axis < 2; axis++) {
                        double move = share * (points[a][axis] - points[b][axis]);
                        points[a][axis] -= move;
                        points[b][axis] += move;
                    }
                }
            }
        }
        return points;
    }

    private static double stress(double[][] points, double[][] distance) {
        double stress = 0;
        for (int a = 0; a < points.length; a++) {
            for (int b = 0; b < a; b++) {
                stress += Math.pow(length(points[a], points[b]) / distance[a][b] - 1, 2);
            }
        }
        return stress;
    }

    /** Turns the principal axis to the horizontal. */
    private static double[][] turnedFlat(double[][] points) {
        double cosines = 0;
        double sines = 0;
        for (double[] a : points) {
            for (double[] b : points) {
                cosines += Math.pow(a[0] - b[0], 2) - Math.pow(a[1] - b[1], 2);
                sines += 2 * (a[0] - b[0]) * (a[1] - b[1]);
            }
        }
        double cos = Math.cos(Math.atan2(sines, cosines) / 2);
        double sin = Math.sin(Math.atan2(sines, cosines) / 2);
        return Arrays.stream(points)
                .map(point -> new double[] {point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin})
                .toArray(double[][]::new);
    }

    private static double length(double[] a, double[] b) {
        return Math.sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]));
    }
}
