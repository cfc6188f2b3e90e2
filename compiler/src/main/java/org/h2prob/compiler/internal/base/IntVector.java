package org.h2prob.compiler.internal.base;

import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** A growing list of ints whose memory counts against a budget. */
public final class IntVector {
    private final Budget budget;
    private int[] values = new int[8];
    private int size;

    public IntVector(Budget budget) {
        this.budget = budget;
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public int get(int index) {
        return values[index];
    }

    public void set(int index, int value) {
        values[index] = value;
    }

    public void add(int value) {
        values = budget.grow(values, size + 1L);
        values[size++] = value;
    }

    /** Makes room for more values now, so that work too large for the budget fails before it starts. */
    public void reserve(long count) {
        values = budget.grow(values, size + count);
    }

    public void truncate(int newSize) {
        size = newSize;
    }

    public int pop() {
        return values[--size];
    }

    public void clear() {
        size = 0;
    }

    /** Sorts the values from an index on, and drops those that repeat among them. */
    public void sortDistinct(int from) {
        Arrays.sort(values, from, size);
        int end = from;
        for (int i = from; i < size; i++) {
            if (end == from || values[i] != values[end - 1]) {
                values[end++] = values[i];
            }
        }
        size = end;
    }

    /** Returns the array behind the list, which may be longer than it, until the next {@link #add}. */
    public int[] array() {
        return values;
    }
}
