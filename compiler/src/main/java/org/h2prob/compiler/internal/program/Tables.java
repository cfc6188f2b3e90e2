package org.h2prob.compiler.internal.program;

/**
 * What a {@link BagProgram} is run on. Each method is called once for a bag, so the loops inside stay on primitives.
 *
 * @param <T> a table. It may be changed in place, and a table that was passed in is not used again
 */
public interface Tables<T> {
    /** Returns the table of a subtree with nothing in it. */
    T open();

    T step(int bag, T table);

    T join(int bag, T left, T right);
}
