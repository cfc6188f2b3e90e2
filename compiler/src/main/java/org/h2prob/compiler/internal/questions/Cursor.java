package org.h2prob.compiler.internal.questions;

import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Sets of variables, made one at a time. Not thread-safe. */
public interface Cursor {
    /** Returns the next set in ascending order, or null if there are no more. The caller may keep and change it. */
    int @Nullable [] next();

    /** Returns the sets that are left, as a lazy stream. */
    default Stream<int[]> stream() {
        Spliterator<int[]> sets =
                new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
                    @Override
                    public boolean tryAdvance(Consumer<? super int[]> action) {
                        int[] set = next();
                        if (set != null) {
                            action.accept(set);
                        }
                        return set != null;
                    }

                    /** A parallel stream would otherwise read ahead by thousands of sets. */
                    @Override
                    public @Nullable Spliterator<int[]> trySplit() {
                        return null;
                    }
                };
        return StreamSupport.stream(sets, false);
    }
}
