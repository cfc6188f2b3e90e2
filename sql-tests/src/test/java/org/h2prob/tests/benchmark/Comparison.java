package org.h2prob.tests.benchmark;

import java.sql.SQLException;

/**
 * One row of the benchmark: some work, timed beside a baseline.
 *
 * @param baseline says what the work is compared with, and is empty if nothing
 * @param target the largest ratio aimed for, or with no baseline the most milliseconds
 */
record Comparison(String name, String baseline, double target, Trial trial) {
    /** Sets up, times the work and its baseline once, and fails if the work's result is wrong. */
    interface Trial {
        Timing run() throws SQLException;
    }

    interface Work {
        void run() throws SQLException;
    }

    record Timing(double millis, double baselineMillis) {
        static Timing of(Work baseline, Work work) throws SQLException {
            double baselineMillis = time(baseline);
            return new Timing(time(work), baselineMillis);
        }

        static double time(Work work) throws SQLException {
            long start = System.nanoTime();
            work.run();
            return (System.nanoTime() - start) / 1e6;
        }
    }

    /** Returns the best time of the work and the best of the baseline, since noise only ever adds. */
    static Timing best(Trial trial, int runs) throws SQLException {
        double millis = Double.POSITIVE_INFINITY;
        double baselineMillis = Double.POSITIVE_INFINITY;
        for (int run = 0; run < runs; run++) {
            Timing timing = trial.run();
            millis = Math.min(millis, timing.millis());
            baselineMillis = Math.min(baselineMillis, timing.baselineMillis());
        }
        return new Timing(millis, baselineMillis);
    }
}
