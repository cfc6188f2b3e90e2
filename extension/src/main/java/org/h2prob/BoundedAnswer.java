package org.h2prob;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row that a query may return, and two numbers between which the probability of that certainly lies.
 *
 * @param values the row's columns, as in {@link Answer}
 */
public record BoundedAnswer(List<@Nullable Object> values, double low, double high) {
    /** Keeps an unmodifiable copy of the values. */
    public BoundedAnswer {
        values = Collections.unmodifiableList(new ArrayList<>(values));
    }
}
