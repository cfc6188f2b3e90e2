package org.h2prob.compiler.internal.search;

import org.jspecify.annotations.Nullable;

/**
 * A part of a problem that shares no variable with the rest, as the {@link Search} goes through it. Its value is a sum
 * over branches, and that of a branch is a product over smaller components.
 *
 * @param <V> what is found for it: bounds, a count, or a gate
 */
public interface Component<V> {
    /** Returns numbers that are equal for two components only if their values are. */
    int[] key();

    /** Returns whether a value that was found for an equal component is good enough here. */
    default boolean accepts(V cached) {
        return true;
    }

    /** Takes the next branch and splits what that leaves. Returns false if there is none. */
    boolean enterBranch();

    /** Returns the next component of the branch that needs a search, or null if the branch's value is known. */
    @Nullable
    Component<V> nextPart();

    /** Takes the value of the component that {@link #nextPart} has returned. */
    void addPart(V value);

    /** Undoes the branch. Returns whether the values that were found in it also hold elsewhere. */
    boolean leaveBranch();

    /** Returns the value, once all branches are done. */
    V value();
}
