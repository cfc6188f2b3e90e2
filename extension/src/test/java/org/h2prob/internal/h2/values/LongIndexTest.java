package org.h2prob.internal.h2.values;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;

class LongIndexTest {
    @Property(tries = 40, seed = "1")
    void numbersKeysAsAMapWould(@ForAll long seed) {
        Random random = new Random(seed);
        LongIndex index = new LongIndex(Budget.standard());
        index.expect(random.nextInt(3) * 200);
        Map<Long, Integer> expected = new HashMap<>();
        long[] extremes = {Long.MIN_VALUE, Long.MAX_VALUE, -1, 0, 1L << 32};
        for (int i = 0; i < 2000; i++) {
            // Keys up to a few thousand are hashed at first, and are then overtaken by the direct table.
            long key = random.nextInt(20) == 0
                    ? extremes[random.nextInt(extremes.length)]
                    : random.nextInt(1 << random.nextInt(14)) - random.nextInt(3);
            assertThat(index.find(key)).isEqualTo(expected.getOrDefault(key, LongIndex.ABSENT));
            expected.putIfAbsent(key, expected.size());
            assertThat(index.number(key)).isEqualTo(expected.get(key));
            assertThat(index.key(expected.get(key))).isEqualTo(key);
        }
    }
}
