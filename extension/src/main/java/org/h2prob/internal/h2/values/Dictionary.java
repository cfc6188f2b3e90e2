package org.h2prob.internal.h2.values;

import org.h2.value.Value;

/** The codes that one call has given out in one domain. They count up from 0, which is NULL. */
public sealed interface Dictionary permits IntegerDictionary, DoubleDictionary, ValueDictionary {
    /** Returns the code of a value, giving it the next one if it is new. */
    int code(Value value);

    /** Returns the first value that got a code. An integer comes back with the type asked for, if it fits. */
    Value value(int code, int valueType);

    int size();

    /** Compares the values of two codes, neither of them NULL's. */
    int compare(int a, int b);

    /** Returns the position of each code's value in ascending order. */
    int[] ranks();

    /** Announces about how many values are coming. */
    default void expect(long values) {}
}
