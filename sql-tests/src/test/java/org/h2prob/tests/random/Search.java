package org.h2prob.tests.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Tries seeds until enough have failed, and shrinks each failure until no smaller case has the same symptom. */
final class Search {
    interface Check {
        /** Returns whether the case was worth checking. Throws {@link SQLException} if plain H2 rejects it. */
        boolean run(RandomCase sample) throws SQLException, Mismatch;
    }

    static final int MAX_FAILURES = Integer.getInteger("failures", 1);

    /** The common pool stays free for the threads of the calls under test. */
    private static final ForkJoinPool POOL = new ForkJoinPool();

    private final Check check;
    private final AtomicInteger failed = new AtomicInteger();
    private final AtomicInteger worthwhile = new AtomicInteger();

    Search(Check check) {
        this.check = check;
    }

    /** Returns the seeds from 1 up. {@code -Dseeds=FIRST..LAST} takes their place. */
    static long[] seeds(int usualCount) {
        String[] range = System.getProperty("seeds", "1.." + usualCount).split("\\.\\.");
        return LongStream.rangeClosed(Long.parseLong(range[0]), Long.parseLong(range[range.length - 1]))
                .toArray();
    }

    /** Each case has databases of its own, so the cases run on all cores. */
    void run(int usualCount, LongFunction<RandomCase> cases) {
        long[] seeds = seeds(usualCount);
        Stream<AssertionError> search = LongStream.of(seeds)
                .parallel()
                .filter(seed -> failed.get() < MAX_FAILURES)
                .mapToObj(seed -> failure(seed, cases.apply(seed)))
                .filter(Objects::nonNull);
        List<AssertionError> failures = POOL.submit(() -> search.toList()).join();
        assertAll(failures.stream().map(failure -> () -> {
            throw failure;
        }));
        if (seeds.length >= usualCount) {
            assertThat(worthwhile.get())
                    .as("cases that H2 accepts and that have facts")
                    .isGreaterThan(seeds.length / 2);
        }
    }

    /** Returns null if the case passes, or if enough others have failed. */
    private AssertionError failure(long seed, RandomCase sample) {
        Mismatch mismatch = attempt(sample);
        return mismatch != null && failed.getAndIncrement() < MAX_FAILURES ? shrink(seed, sample, mismatch) : null;
    }

    private Mismatch attempt(RandomCase sample) {
        try {
            worthwhile.addAndGet(check.run(sample) ? 1 : 0);
            return null;
        } catch (SQLException rejectedByH2) {
            return null;
        } catch (Mismatch mismatch) {
            return mismatch;
        }
    }

    private AssertionError shrink(long seed, RandomCase failing, Mismatch first) {
        RandomCase smallest = failing;
        Mismatch last = first;
        List<RandomCase> candidates = smallest.smaller().toList();
        // After a success the search goes on from the same place, since the candidates before it have just failed.
        for (int next = 0, misses = 0; misses < candidates.size(); ) {
            next %= candidates.size();
            Mismatch mismatch = attempt(candidates.get(next));
            if (mismatch != null && mismatch.symptom.equals(first.symptom)) {
                smallest = candidates.get(next);
                last = mismatch;
                candidates = smallest.smaller().toList();
                misses = 0;
            } else {
                next++;
                misses++;
            }
        }
        String script = String.join(";\n", smallest.schema().script());
        return new AssertionError(
                "Seed %d, shrunk:%n%s;%n%s".formatted(seed, script, last.getMessage()), last.getCause());
    }
}
