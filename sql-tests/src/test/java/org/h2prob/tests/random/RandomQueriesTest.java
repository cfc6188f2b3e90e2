package org.h2prob.tests.random;

import java.util.EnumSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The main defence against a wrong number. The module's README tells how to try more seeds. */
class RandomQueriesTest {
    private static final Set<Feature> ALL = EnumSet.allOf(Feature.class);

    @Test
    void unionsOfConjunctiveQueriesAgreeWithEveryWorld() {
        Set<Feature> features = EnumSet.copyOf(ALL);
        features.removeAll(Feature.NOT_MONOTONE);
        features.removeAll(Set.of(Feature.BLOCKS, Feature.RECURSION));
        new Search(EveryWorld::check).run(100, seed -> RandomCase.of(-seed, features, false));
    }

    @Test
    void allConstructsMixedAgreeWithEveryWorld() {
        new Search(EveryWorld::check).run(200, seed -> RandomCase.of(seed, ALL, false));
    }

    @Test
    void aggregatesAndRanksAgreeWithEveryWorld() {
        new Search(EveryWorld::check)
                .run(80, seed -> RandomCase.with(seed % 3 == 0 ? Feature.RANKS : Feature.AGGREGATES, 1_000_000 + seed));
    }

    @Test
    void meansAndSpreadsAgreeWithEveryWorld() {
        new Search(RandomStatistics::check).run(40, seed -> RandomCase.of(2_000_000 + seed, ALL, false));
    }

    @Test
    void largerDatabasesAgreeWithSomeWorlds() {
        new Search(SomeWorlds::check).run(100, seed -> RandomCase.of(seed, ALL, true));
    }
}
