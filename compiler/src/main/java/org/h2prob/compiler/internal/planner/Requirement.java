package org.h2prob.compiler.internal.planner;

/** What the planner knows of a result. By default any will do. */
public interface Requirement<R> {
    static <R> Requirement<R> any() {
        return new Requirement<>() {};
    }

    default boolean isMet(R result) {
        return true;
    }

    /** Returns the better of two results, or what they say together. */
    default R merge(R earlier, R later) {
        return later;
    }

    /** Says in a sentence what a result that does not meet the requirement still shows. */
    default String describe(R result) {
        return "";
    }
}
