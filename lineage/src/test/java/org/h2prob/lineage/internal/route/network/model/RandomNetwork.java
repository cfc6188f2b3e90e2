package org.h2prob.lineage.internal.route.network.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.Distribution;

/** A small network with parallel links, blocks, shared causes and probabilities of 0 and 1, and its answers from every world. */
public final class RandomNetwork {
    private static final double[] PROBABILITIES = {0, 1, 0.5, 0.9, 0.9, 0.25, 0.999, 1e-7, 0.6, 0.6};
    private static final int MAX_FACTS = 12;

    public final Budget budget = Budget.standard();
    public final Network network;
    public final Distribution facts;

    private final SplittableRandom random;
    private final Circuit.Builder gates = Circuit.builder(budget);
    private final IntVector items = new IntVector(budget);
    private final double[] probabilities = new double[MAX_FACTS];
    private final Shape shape;
    private final int size;
    private int factCount;

    public enum Shape {
        /** Two-way links with a fact each. */
        INDEPENDENT,
        /** The same with one-way links. */
        INDEPENDENT_ARCS,
        TWO_WAY,
        ONE_WAY,
        /** Layers, with arcs from each to the next that read facts of that layer alone. */
        LAYERED
    }

    public RandomNetwork(long seed, Shape shape, boolean hasAnswers) {
        this.shape = shape;
        random = new SplittableRandom(seed);
        size = 2 + random.nextInt(6);
        int flagCount = 1 + random.nextInt(3);
        int answerCount = hasAnswers ? 2 + random.nextInt(3) : 0;
        int[] blocks = new int[MAX_FACTS];
        Arrays.fill(blocks, Distribution.NO_BLOCK);
        double[] rests = new double[MAX_FACTS];
        if (shape == Shape.LAYERED) {
            addLayers(blocks, rests);
        } else {
            addLinks();
        }
        for (int flag = 0; flag < flagCount - (hasAnswers ? 1 : 0); flag++) {
            for (int mark = random.nextInt(3); mark >= 0; mark--) {
                int vertex = someVertex();
                Network.add(items, Network.Kind.MARK, vertex, flag, isIndependent() ? Circuit.TRUE : weight(vertex));
            }
        }
        for (int answer = 0; answer < answerCount; answer++) {
            int vertex = someVertex();
            Network.add(items, Network.Kind.PROBE, vertex, answer, weight(vertex));
        }
        if ((shape == Shape.TWO_WAY || shape == Shape.ONE_WAY) && factCount > 4 && random.nextInt(3) == 0) {
            makeBlock(random.nextInt(factCount - 3), 3, blocks, rests);
        }
        facts = new Distribution(factCount, probabilities, blocks, rests);
        long table = random.nextLong() & (hasAnswers && shape == Shape.LAYERED ? Verdicts.tableOf(flagCount - 1) : -1);
        int mayMiss = shape == Shape.INDEPENDENT || shape == Shape.TWO_WAY
                ? (1 << (flagCount - (hasAnswers ? 1 : 0))) - 1
                : 0;
        gates.declareVariables(factCount);
        int[] places = IntStream.range(0, size)
                .map(vertex -> random.nextInt(4) == 0 ? 0 : vertex)
                .toArray();
        network = new Network(
                places,
                items,
                answerCount,
                shape == Shape.LAYERED,
                new Verdicts(flagCount, random.nextInt() & mayMiss, table),
                new ArcConditions(gates.build(Circuit.FALSE), facts, budget));
    }

    /** Returns the probability of a verdict for each answer. */
    public double[] expected(int verdict) {
        double[] sums = new double[network.resultCount()];
        for (int world = 0; world < 1 << factCount; world++) {
            double probability = probability(world, -1);
            for (int answer = 0; answer < sums.length && probability > 0; answer++) {
                sums[answer] += holds(world, answer) == (verdict == Verdicts.HOLDS) ? probability : 0;
            }
        }
        return sums;
    }

    /** Returns the probability of a world, leaving out the choice of one fact unless that is negative. */
    public double probability(int world, int except) {
        double probability = 1;
        for (int fact = 0; fact < factCount; fact++) {
            int choice = choiceOf(fact);
            int present = world & choice;
            if (Integer.bitCount(present) > 1) {
                return 0;
            }
            if (Integer.numberOfTrailingZeros(choice) == fact && (except < 0 || choice != choiceOf(except))) {
                probability *= present != 0
                        ? probabilities[Integer.numberOfTrailingZeros(present)]
                        : facts.blocks()[fact] == Distribution.NO_BLOCK
                                ? 1 - probabilities[fact]
                                : facts.rests()[facts.blocks()[fact]];
            }
        }
        return probability;
    }

    public boolean isWorld(int world) {
        return IntStream.range(0, factCount).allMatch(fact -> Integer.bitCount(world & choiceOf(fact)) <= 1);
    }

    /** Returns the set of facts that are decided with this one. */
    public int choiceOf(int fact) {
        int choice = 1 << fact;
        for (int other = 0; other < factCount && facts.blocks()[fact] != Distribution.NO_BLOCK; other++) {
            choice |= facts.blocks()[other] == facts.blocks()[fact] ? 1 << other : 0;
        }
        return choice;
    }

    public boolean holds(int world, int answer) {
        int reached = 1;
        for (int before = 0; before != reached; ) {
            before = reached;
            for (int item = 0; item < network.itemCount(); item++) {
                int tail = 1 << (network.tail(item) + 1);
                int ends = network.isEdge(item) ? tail | (1 << (network.head(item) + 1)) : 0;
                boolean isEntered = (reached & (network.kind(item) == Network.Kind.LINK ? ends : tail)) != 0;
                reached |= isEntered && isTrue(network.condition(item), world) ? ends : 0;
            }
        }
        int flags = 0;
        for (int item = 0; item < network.itemCount(); item++) {
            if (!network.isEdge(item) && (network.kind(item) == Network.Kind.MARK || network.head(item) == answer)) {
                boolean isMissed =
                        (network.verdicts.missed & network.flagBit(item)) != 0 && network.tail(item) != Network.SOURCE;
                boolean rises = (((reached >> (network.tail(item) + 1)) & 1) == 0) == isMissed
                        && isTrue(network.condition(item), world);
                flags |= rises ? network.flagBit(item) : 0;
            }
        }
        return network.verdicts.holds(flags);
    }

    private boolean isTrue(int literal, int world) {
        Circuit circuit = network.conditions.circuit;
        int node = Circuit.node(literal);
        boolean isAnd = circuit.kind(node) == Circuit.Kind.AND;
        boolean value = circuit.isGate(node) ? isAnd : node != 0 && ((world >> circuit.variable(node)) & 1) != 0;
        for (int i = 0; i < circuit.inputCount(node) && value == isAnd; i++) {
            value = isTrue(circuit.input(node, i), world);
        }
        return value != Circuit.isNegated(literal);
    }

    private void addLinks() {
        for (int seed = random.nextInt(3); seed >= 0; seed--) {
            Network.add(items, Network.Kind.ARC, Network.SOURCE, random.nextInt(size), condition());
        }
        while (factCount < MAX_FACTS - 2 && random.nextInt(16) > 0) {
            int a = random.nextInt(size);
            int b = (a + 1 + random.nextInt(size - 1)) % size;
            int way = random.nextInt(shape == Shape.ONE_WAY ? 5 : 6);
            if ((shape == Shape.ONE_WAY || shape == Shape.INDEPENDENT_ARCS) && way > 0) {
                int guard = !isIndependent() && random.nextInt(4) == 0 ? oldFact() : Circuit.TRUE;
                Network.add(items, Network.Kind.ARC, a, b, gates.and(guard, condition()));
                Network.add(items, Network.Kind.ARC, b, a, way > 2 ? gates.and(guard, newFact()) : Circuit.FALSE);
            } else if (shape == Shape.INDEPENDENT && way == 0) {
                Network.add(items, Network.Kind.ARC, a, b, newFact());
                Network.add(items, Network.Kind.ARC, b, a, newFact());
                probabilities[factCount - 1] = probabilities[factCount - 2];
            } else {
                Network.add(items, Network.Kind.LINK, a, b, condition());
            }
        }
    }

    /** A layer has two vertices and three facts, and the source is the layer before the first. */
    private void addLayers(int[] blocks, double[] rests) {
        for (int layer = 0; 2 * layer < size; layer++) {
            int[] own = {newFact(), newFact(), newFact()};
            if (random.nextInt(4) > 0) {
                makeBlock(factCount - 3, 2 + random.nextInt(2), blocks, rests);
            }
            for (int arc = 0; arc < 5; arc++) {
                int tail = layer == 0 ? Network.SOURCE : 2 * layer - 1 - random.nextInt(2);
                int head = Math.min(size - 1, 2 * layer + random.nextInt(3));
                int first = own[random.nextInt(3)] ^ (arc == 0 ? 1 : 0);
                int second = own[random.nextInt(3)];
                Network.add(
                        items,
                        Network.Kind.ARC,
                        tail,
                        head,
                        arc == 3 ? gates.or(first, second) : arc == 4 ? gates.and(first, second) : first);
            }
        }
    }

    private void makeBlock(int first, int count, int[] blocks, double[] rests) {
        rests[first] = random.nextBoolean() ? 0 : 0.25;
        for (int i = 0; i < count; i++) {
            blocks[first + i] = first;
            probabilities[first + i] = (1 - rests[first]) * (count - i) / (count * (count + 1) / 2.0);
        }
    }

    private boolean isIndependent() {
        return shape == Shape.INDEPENDENT || shape == Shape.INDEPENDENT_ARCS;
    }

    private int someVertex() {
        return random.nextInt(8) == 0 ? Network.SOURCE : random.nextInt(size);
    }

    private int weight(int vertex) {
        return random.nextInt(3) > 0 || vertex == Network.SOURCE
                ? (random.nextBoolean() ? newFact() : Circuit.TRUE)
                : shape == Shape.LAYERED ? Circuit.TRUE : condition();
    }

    private int condition() {
        int condition =
                switch (isIndependent() ? 0 : random.nextInt(10)) {
                    case 1, 2 -> gates.and(newFact(), oldFact(), oldFact());
                    case 3 -> gates.or(newFact(), Circuit.not(oldFact()));
                    case 4 -> oldFact();
                    case 5 -> Circuit.not(newFact());
                    case 6 -> Circuit.TRUE;
                    default -> newFact();
                };
        return condition == Circuit.FALSE ? Circuit.TRUE : condition;
    }

    private int oldFact() {
        return factCount == 0 ? newFact() : gates.variable(random.nextInt(factCount));
    }

    private int newFact() {
        if (factCount == MAX_FACTS) {
            return Circuit.TRUE;
        }
        probabilities[factCount] = PROBABILITIES[random.nextInt(PROBABILITIES.length)];
        return gates.variable(factCount++);
    }

    public void assertExact(BoundsArray found) {
        double[] holds = expected(Verdicts.HOLDS);
        double[] fails = expected(Verdicts.FAILS);
        for (int answer = 0; answer < holds.length; answer++) {
            assertClose(found.get(answer).holds(), holds[answer]);
            assertClose(found.get(answer).fails(), fails[answer]);
        }
    }

    public void assertContains(BoundsArray found) {
        double[] holds = expected(Verdicts.HOLDS);
        double[] fails = expected(Verdicts.FAILS);
        for (int answer = 0; answer < holds.length; answer++) {
            Bounds bounds = found.get(answer);
            assertThat(holds[answer]).isBetween(bounds.low() * (1 - 1e-12), bounds.high() * (1 + 1e-12));
            assertThat(fails[answer])
                    .isBetween(
                            bounds.negate().low() * (1 - 1e-12), bounds.negate().high() * (1 + 1e-12));
        }
    }

    public static void assertClose(Extended found, double expected) {
        assertThat(found.doubleValue()).isCloseTo(expected, within(1e-11 * expected));
    }
}
