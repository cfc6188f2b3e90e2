package org.h2prob.internal.tools.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StressLayoutTest {
    @Test
    void aPathIsAFlatLine() {
        double[][] points = StressLayout.of(4, List.of(new int[] {0, 1}, new int[] {1, 2}, new int[] {2, 3}));
        assertThat(Math.abs(points[0][0] - points[3][0])).isCloseTo(3, within(0.1));
    }

    @Test
    void theBoxesAroundAHubDoNotOverlap() {
        double[][] points = StressLayout.of(
                60, IntStream.range(1, 60).mapToObj(leaf -> new int[] {0, leaf}).toList());
        StressLayout.separate(points, box -> 80, 26);
        for (int a = 0; a < points.length; a++) {
            for (int b = 0; b < a; b++) {
                assertThat(Math.max(
                                Math.abs(points[a][0] - points[b][0]) / 80, Math.abs(points[a][1] - points[b][1]) / 26))
                        .isGreaterThanOrEqualTo(1);
            }
        }
    }
}
