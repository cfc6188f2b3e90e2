package org.h2prob.internal.tools.table;

import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import org.h2prob.internal.tools.table.RowSource.Pass;
import org.h2prob.internal.tools.table.RowSource.RowSink;
import org.jspecify.annotations.Nullable;

/** Reads and parses a file on a thread of its own, while the caller's thread stores the rows that are ready. */
final class ReadAhead {
    private static final int ROWS_PER_BATCH = 1024;
    private static final int BATCHES_AHEAD = 8;

    private final BlockingQueue<Batch> ready = new ArrayBlockingQueue<>(BATCHES_AHEAD);
    private Batch filling = new Batch();

    /** Some rows, and in the last batch whatever ended the pass early. */
    private static final class Batch {
        final long[] positions = new long[ROWS_PER_BATCH];
        final @Nullable Object[][] rows = new Object[ROWS_PER_BATCH][];
        int size;

        @Nullable
        Throwable failure;
    }

    private ReadAhead() {}

    /** Gives the sink the same rows and the same failure as the pass itself would, on the calling thread. */
    static void forEach(Pass pass, RowSink sink) throws IOException, SQLException {
        ReadAhead queue = new ReadAhead();
        Thread reader = new Thread(() -> queue.fill(pass), "h2prob reader");
        reader.setDaemon(true);
        reader.start();
        try {
            queue.drain(sink);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("stopped; nothing was loaded");
        } finally {
            reader.interrupt();
        }
    }

    private void fill(Pass pass) {
        try {
            pass.forEach((position, values) -> {
                filling.positions[filling.size] = position;
                filling.rows[filling.size++] = values;
                if (filling.size == ROWS_PER_BATCH) {
                    Batch full = filling;
                    filling = new Batch();
                    if (!send(full)) {
                        throw new CancellationException();
                    }
                }
            });
        } catch (Throwable e) {
            filling.failure = e;
        }
        send(filling);
    }

    /** Returns false if the caller has left. */
    private boolean send(Batch batch) {
        try {
            ready.put(batch);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private void drain(RowSink sink) throws IOException, SQLException, InterruptedException {
        Batch batch;
        do {
            batch = ready.take();
            for (int row = 0; row < batch.size; row++) {
                sink.accept(batch.positions[row], batch.rows[row]);
            }
        } while (batch.size == ROWS_PER_BATCH && batch.failure == null);
        if (batch.failure instanceof IOException e) {
            throw e;
        } else if (batch.failure instanceof RuntimeException e) {
            throw e;
        } else if (batch.failure instanceof Error e) {
            throw e;
        } else if (batch.failure instanceof SQLException e) {
            throw e;
        }
    }
}
