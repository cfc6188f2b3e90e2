package org.h2prob.tests.oracle;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Every world of a small database, as bit masks over its events. Worlds of probability 0 are among them. */
public final class Worlds {
    private static final double FULL_BLOCK = 1 - 1e-9;

    private final double[] priors;
    private final int[] blocks;
    private final List<Integer> all;

    public Worlds(Schema schema) {
        priors = schema.events().stream().mapToDouble(Event::probability).toArray();
        blocks = schema.blocks().stream()
                .mapToInt(block -> block.stream().mapToInt(i -> 1 << i).sum())
                .toArray();
        // In the order of a Gray code, so that the oracle changes few rows from one world to the next.
        all = IntStream.range(0, 1 << priors.length)
                .map(i -> i ^ (i >> 1))
                .filter(world -> IntStream.of(blocks).allMatch(block -> Integer.bitCount(world & block) <= 1))
                .boxed()
                .toList();
    }

    public static IntStream members(int set) {
        return IntStream.range(0, Integer.SIZE).filter(i -> (set >> i & 1) != 0);
    }

    public List<Integer> all() {
        return all;
    }

    public int eventCount() {
        return priors.length;
    }

    public double prior(int event) {
        return priors[event];
    }

    /** Returns the events of an event's block, itself included. */
    public int blockOf(int event) {
        return IntStream.of(blocks)
                .filter(block -> (block >> event & 1) != 0)
                .findFirst()
                .orElseThrow();
    }

    public double probability(int world) {
        return probabilityOutside(0, world);
    }

    /** Returns the probability of what a world chooses in all blocks but one. */
    public double probabilityOutside(int ignoredBlock, int world) {
        double product = 1;
        for (int block : blocks) {
            if (block != ignoredBlock) {
                product *= (world & block) != 0 ? priors[Integer.numberOfTrailingZeros(world & block)] : none(block);
            }
        }
        return product;
    }

    public double probability(IntPredicate event) {
        return all.stream().filter(event::test).mapToDouble(this::probability).sum();
    }

    private double none(int block) {
        double sum = 0;
        for (int rest = block; rest != 0; rest &= rest - 1) {
            sum += priors[Integer.numberOfTrailingZeros(rest)];
        }
        return sum >= FULL_BLOCK ? 0 : 1 - sum;
    }
}
