package org.h2prob;

import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * A stream that starts its work when it is first read, and needs no closing.
 *
 * <p>A reader may walk away at any time, so no memory stays claimed between two elements. What the stream holds by then
 * is on the heap, where every later claim sees it.
 */
final class LazyStream<T> extends Spliterators.AbstractSpliterator<T> {
    /** A claim this large makes the budget measure the heap, which a step's own small claims would never do. */
    private static final long HEADROOM_BYTES = 4 << 20;

    private static final int ELEMENTS_PER_MEASUREMENT = 256;

    private final Function<Budget, Stream<T>> start;
    private final Budget budget = Budget.of(Long.MAX_VALUE, 1, LazyStream::checkInterrupt);
    private @Nullable Iterator<T> source;
    private long count;

    private LazyStream(Function<Budget, Stream<T>> start) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.start = start;
    }

    static <T> Stream<T> of(Function<Budget, Stream<T>> start) {
        return StreamSupport.stream(new LazyStream<>(start), false);
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        T next;
        try (Budget step = budget) {
            step.check();
            if (++count % ELEMENTS_PER_MEASUREMENT == 0) {
                step.reserve(HEADROOM_BYTES);
            }
            if (source == null) {
                source = start.apply(step).iterator();
            }
            if (!source.hasNext()) {
                return false;
            }
            next = source.next();
        }
        action.accept(next);
        return true;
    }

    /** A parallel stream would otherwise read ahead by thousands of elements. */
    @Override
    public @Nullable Spliterator<T> trySplit() {
        return null;
    }

    private static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Interrupted");
        }
    }
}
