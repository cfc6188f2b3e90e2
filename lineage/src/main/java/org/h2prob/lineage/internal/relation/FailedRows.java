package org.h2prob.lineage.internal.relation;

import java.util.Arrays;
import java.util.function.Predicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.jspecify.annotations.Nullable;

/**
 * The rows on which a function has failed, as by a division by zero. That is the query's error only if some possible
 * world has one of them: {@code 1 / COUNT(*)} is no error if the group is never empty.
 */
final class FailedRows {
    private final Predicate<int[]> isAnyPossible;
    private final IntVector labels;
    private @Nullable RuntimeException first;

    FailedRows(Predicate<int[]> isAnyPossible, Budget budget) {
        this.isAnyPossible = isAnyPossible;
        labels = new IntVector(budget);
    }

    /** Notes a row. The first is looked at right away, since most failures are real and each takes long. */
    void add(int label, RuntimeException failure) {
        labels.add(label);
        if (first == null) {
            first = failure;
            throwIfPossible();
        }
    }

    void throwIfPossible() {
        if (first != null && isAnyPossible.test(Arrays.copyOf(labels.array(), labels.size()))) {
            throw first;
        }
    }
}
