package org.h2prob.compiler.internal.estimate;

/** Some events that are computed, rather than written as a circuit. Each thread has its own. */
public interface WorldFunction {
    /**
     * Evaluates the events in 64 worlds, one to each bit.
     *
     * @param variables a word for each variable
     * @param outcomes takes a word for each event, from {@code offset} on
     */
    void evaluate(long[] variables, long[] outcomes, int offset);
}
