package org.h2prob.compiler.internal.estimate;

import java.util.SplittableRandom;

/** A random experiment with one or more outcomes, run 64 times at once. Each thread has its own. */
interface Experiment {
    /** Writes a word for each outcome, from {@code offset} on, with a bit set for each run that has it. */
    void run(SplittableRandom random, long[] outcomes, int offset);
}
