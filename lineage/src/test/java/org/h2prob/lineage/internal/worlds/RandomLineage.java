package org.h2prob.lineage.internal.worlds;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;

/** A random lineage over a few rows, with blocks and probabilities 0 and 1, and its worlds by brute force. */
final class RandomLineage {
    final Random random;
    final int rows;
    final double[] probabilities;
    final int[] blocks;
    final double[] rests = new double[2];
    final Lineage lineage;

    /** The rows that can change the result, as a mask like every set of rows here. */
    final int facts;

    RandomLineage(long seed, boolean withBlocks, boolean monotone, Budget budget) {
        random = new Random(seed);
        rows = 1 + random.nextInt(9);
        double[] common = {0, 1, 0.5, 0.5};
        probabilities = IntStream.range(0, rows)
                .mapToDouble(row -> random.nextInt(4) == 0 ? common[random.nextInt(4)] : random.nextDouble())
                .toArray();
        blocks = random.ints(rows, -1, withBlocks ? 2 : 0).toArray();
        for (int block = 0; block < 2; block++) {
            int[] members = members(block).toArray();
            double sum = Arrays.stream(members)
                    .mapToDouble(row -> probabilities[row])
                    .sum();
            double rest = sum > 0 && random.nextBoolean() ? 0 : random.nextDouble();
            Arrays.stream(members).forEach(row -> probabilities[row] /= sum + rest);
            rests[block] = rest / (sum + rest);
        }
        Circuit.Builder builder = Circuit.builder(budget);
        IntArrayList literals = IntArrayList.toList(IntStream.range(0, rows).map(builder::variable));
        IntArrayList recent = new IntArrayList();
        for (int gate = random.nextInt(12); gate > 0; gate--) {
            int[] inputs = random.ints(2 + random.nextInt(2), 0, literals.size())
                    .map(i -> literals.getInt(i) ^ (monotone ? 0 : random.nextInt(2)))
                    .toArray();
            literals.add(random.nextInt(3) > 0 ? builder.and(inputs) : builder.or(inputs));
            if (random.nextBoolean()) {
                recent.add(literals.getInt(literals.size() - 1));
            }
        }
        int output = random.nextInt(30) == 0 ? Circuit.TRUE : builder.or(recent.toIntArray());
        Distribution distribution = new Distribution(rows, probabilities, withBlocks ? blocks : null, rests);
        lineage = Lineage.of(builder.build(output), distribution);
        facts = IntStream.range(0, rows)
                .filter(row -> worlds().anyMatch(w -> (w & blockOf(row)) == 0 && holds(w) != holds(w | 1 << row)))
                .map(row -> 1 << row)
                .sum();
    }

    boolean holds(int world) {
        return lineage.circuit().evaluate(row -> (world >> row & 1) != 0);
    }

    IntStream worlds() {
        return IntStream.range(0, 1 << rows)
                .filter(world -> Integer.bitCount(world & mask(0)) < 2 && Integer.bitCount(world & mask(1)) < 2);
    }

    /** Returns a row and those that it excludes. */
    int blockOf(int row) {
        return blocks[row] < 0 ? 1 << row : mask(blocks[row]);
    }

    /** Returns the probability of a world's outcomes outside some blocks. */
    double weight(int world, int ignored) {
        double weight = 1;
        for (int row = 0; row < rows; row++) {
            if ((ignored >> row & 1) == 0) {
                weight *= (world >> row & 1) != 0 ? probabilities[row] : blocks[row] < 0 ? 1 - probabilities[row] : 1;
            }
        }
        for (int block = 0; block < 2; block++) {
            weight *= ((world | ignored) & mask(block)) == 0 ? rests[block] : 1;
        }
        return weight;
    }

    double probability() {
        return worlds().filter(this::holds)
                .mapToDouble(world -> weight(world, 0))
                .sum();
    }

    /** Returns the query's probability if exactly these rows of a block are present. */
    double probabilityIf(int block, int present) {
        return worlds().filter(world -> (world & block) == present && holds(world))
                .mapToDouble(world -> weight(world, block))
                .sum();
    }

    /** Returns the sets of facts of probability above 0 in which the query holds. */
    Map<Integer, Double> listedWorlds() {
        Map<Integer, Double> listed = new HashMap<>();
        worlds().filter(world -> holds(world) && weight(world, 0) > 0)
                .forEach(world -> listed.merge(world & facts, weight(world, 0), Double::sum));
        return listed;
    }

    IntStream members(int block) {
        return IntStream.range(0, rows).filter(row -> blocks[row] == block);
    }

    private int mask(int block) {
        int mask = 0;
        for (int row = 0; row < rows; row++) {
            mask |= blocks[row] == block ? 1 << row : 0;
        }
        return mask;
    }
}
