package org.h2prob.internal.tools.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * Draws a compiled circuit in layers from its root down.
 *
 * <p>A gate is one box, which reads {@code a ∧ b ∨ c ∧ d}. A literal is written where it is used, and only other gates
 * get a wire, as in the usual drawing of a sentential decision diagram.
 */
final class CircuitDrawing {
    /** The most conjunctions that make a readable picture. */
    static final int MAX_ELEMENTS = 160;

    private static final int LITERAL = 34;
    private static final int PORT = 10;
    private static final int SIGN = 13;
    private static final int PADDING = 6;
    private static final int GAP = 10;
    private static final int LAYER = 70;
    private static final int HALF_HEIGHT = 15;

    private final Nnf nnf;
    private final IntFunction<@Nullable Label> labels;
    private final Map<Integer, double[]> corners = new HashMap<>();
    private final List<List<Integer>> layers = new ArrayList<>();

    /** An input of a gate, the sign before it, and how far its two edges are from the left of the box. */
    private record Slot(int node, String sign, int left, int right) {
        double middle() {
            return (left + right) / 2.0;
        }
    }

    /** Lays out a circuit. A variable without a label is no fact, but stands for a state of a block. */
    CircuitDrawing(Nnf nnf, IntFunction<@Nullable Label> labels) {
        this.nnf = nnf;
        this.labels = labels;
    }

    /** Returns the number of conjunctions that the root reads. */
    static long elements(Nnf nnf) {
        return nnf.reachable().stream()
                .filter(nnf::isGate)
                .mapToLong(gate -> nnf.end(gate) - nnf.start(gate))
                .sum();
    }

    Html draw() {
        if (!nnf.isGate(nnf.root())) {
            return svg(2.0 * LITERAL, 4.0 * HALF_HEIGHT, input(nnf.root(), LITERAL, 2.0 * HALF_HEIGHT));
        }
        assignLayers();
        double width = layers.stream().mapToDouble(this::width).max().orElseThrow();
        place(width);
        List<Html> wires = new ArrayList<>();
        List<Html> gates = new ArrayList<>();
        layers.forEach(layer -> layer.forEach(gate -> drawGate(gate, wires, gates)));
        return svg(width, (double) layers.size() * LAYER, Html.join(Stream.concat(wires.stream(), gates.stream())));
    }

    private static Html svg(double width, double height, Html content) {
        return Html.of(
                "<svg class=circuit role=img aria-label='The compiled circuit' viewBox='0 0 %.0f %.0f'"
                        + " style='max-width:%1$.0fpx;min-width:%.0fpx'>%s</svg>",
                width, height, 0.75 * width, content);
    }

    /** Puts each gate below all gates that read it. */
    private void assignLayers() {
        TreeMap<Integer, Integer> depths = new TreeMap<>(Map.of(nnf.root(), 0));
        while (!depths.isEmpty()) {
            Map.Entry<Integer, Integer> gate = depths.pollLastEntry();
            while (gate.getValue() >= layers.size()) {
                layers.add(new ArrayList<>());
            }
            layers.get(gate.getValue()).add(gate.getKey());
            slots(gate.getKey()).stream()
                    .map(Slot::node)
                    .filter(nnf::isGate)
                    .forEach(input -> depths.merge(input, gate.getValue() + 1, Math::max));
        }
    }

    /** Orders each layer by the mean position of the wires that come into it, which undoes most crossings. */
    private void place(double width) {
        Map<Integer, DoubleSummaryStatistics> pulls = new HashMap<>();
        for (int depth = 0; depth < layers.size(); depth++) {
            List<Integer> layer = layers.get(depth);
            layer.sort(Comparator.comparingDouble(gate ->
                    pulls.getOrDefault(gate, new DoubleSummaryStatistics()).getAverage()));
            double x = (width - width(layer)) / 2 + GAP;
            for (int gate : layer) {
                corners.put(gate, new double[] {x, (depth + 0.5) * LAYER});
                for (Slot slot : slots(gate)) {
                    pulls.computeIfAbsent(slot.node(), unused -> new DoubleSummaryStatistics())
                            .accept(x + slot.middle());
                }
                x += width(gate) + GAP;
            }
        }
    }

    private void drawGate(int gate, List<Html> wires, List<Html> gates) {
        double[] at = corner(gate);
        gates.add(Html.of(
                "<rect class=gate x='%.1f' y='%.1f' width='%d' height='%d' rx='8'/>",
                at[0], at[1] - HALF_HEIGHT, width(gate), 2 * HALF_HEIGHT));
        for (Slot slot : slots(gate)) {
            double x = at[0] + slot.middle();
            gates.add(input(slot.node(), x, at[1]));
            gates.add(Html.of(
                    "<text class='%s' x='%.1f' y='%.1f'>%s</text>",
                    slot.sign().equals("∨") ? "or" : "and", at[0] + slot.left() - SIGN / 2.0, at[1], slot.sign()));
            if (nnf.isGate(slot.node())) {
                double toX = corner(slot.node())[0] + width(slot.node()) / 2.0;
                double toY = corner(slot.node())[1] - HALF_HEIGHT;
                wires.add(Html.of(
                        "<path class=wire d='M%.1f %.1fv%dC%1$.1f %.1f %.1f %.1f %5$.1f %.1f'/>",
                        x, at[1], HALF_HEIGHT, at[1] + 2 * HALF_HEIGHT, toX, toY - HALF_HEIGHT, toY));
            }
        }
    }

    private Html input(int node, double x, double y) {
        if (nnf.isGate(node)) {
            return Html.of("<circle cx='%.1f' cy='%.1f' r='3.5'/><path class=wire d='M%1$.1f %2$.1fv15'/>", x, y);
        }
        Label label = nnf.isLiteral(node) ? labels.apply(Nnf.variable(node)) : null;
        if (label != null) {
            return label.box(x, y, Nnf.isPositive(node));
        }
        String text = nnf.isLiteral(node)
                ? (Nnf.isPositive(node) ? "x" : "¬x") + (Nnf.variable(node) + 1)
                : String.valueOf(node == Nnf.TRUE);
        return Html.of("<text x='%.1f' y='%.1f'>%s</text>", x, y, text);
    }

    /** Lines up a gate's inputs, without the constants that only pad a lone input to a pair. */
    private List<Slot> slots(int gate) {
        List<Slot> slots = new ArrayList<>();
        int x = PADDING;
        for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
            int left = nnf.left(element);
            int right = nnf.right(element);
            String sign = slots.isEmpty() ? "" : "∨";
            for (int node :
                    left == Nnf.TRUE ? List.of(right) : right == Nnf.TRUE ? List.of(left) : List.of(left, right)) {
                int end = x + (nnf.isGate(node) ? PORT : LITERAL);
                slots.add(new Slot(node, sign, x, end));
                x = end + SIGN;
                sign = "∧";
            }
        }
        return slots;
    }

    private double[] corner(int gate) {
        return Objects.requireNonNull(corners.get(gate));
    }

    private int width(int gate) {
        return slots(gate).stream().mapToInt(Slot::right).max().orElse(0) + PADDING;
    }

    private double width(List<Integer> layer) {
        return GAP + layer.stream().mapToInt(gate -> width(gate) + GAP).sum();
    }
}
