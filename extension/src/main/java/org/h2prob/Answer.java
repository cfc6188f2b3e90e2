package org.h2prob;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row that a query may return.
 *
 * @param values the row's columns, as {@link java.sql.ResultSet#getObject(int)} gives them. But an array or a row is a
 *     {@link List}, and a large object is a {@code String} or a {@code byte[]}
 * @param query answers questions about the worlds in which the row is returned
 */
public record Answer(List<@Nullable Object> values, CompiledQuery query) {
    /** Keeps an unmodifiable copy of the values. */
    public Answer {
        values = Collections.unmodifiableList(new ArrayList<>(values));
    }
}
