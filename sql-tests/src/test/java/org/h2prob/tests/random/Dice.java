package org.h2prob.tests.random;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.h2prob.tests.oracle.Schema;

/** The random choices of one case, which depend on its seed alone. */
final class Dice {
    private final SplittableRandom random;
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);

    Dice(long seed, Set<Feature> allowed) {
        random = new SplittableRandom(seed);
        int percent = pick(20, 40, 60);
        for (Feature feature : Feature.values()) {
            if (chance(percent) && allowed.contains(feature)) {
                features.add(feature);
            }
        }
    }

    Set<Feature> features() {
        return features;
    }

    boolean has(Feature feature) {
        return features.contains(feature);
    }

    boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    boolean chance(int percent, Feature feature) {
        return has(feature) && chance(percent);
    }

    /** Returns a number from {@code low} to {@code high}, both included. */
    int between(int low, int high) {
        return random.nextInt(low, high + 1);
    }

    /** Returns a world in which about the given share of the blocks have a row, whatever their probabilities. */
    BitSet world(Schema schema, int percent) {
        BitSet world = new BitSet();
        schema.blocks().stream().filter(block -> chance(percent)).forEach(block -> world.set(pick(block)));
        return world;
    }

    <T> T pick(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }

    @SafeVarargs
    final <T> T pick(T... options) {
        return options[random.nextInt(options.length)];
    }
}
