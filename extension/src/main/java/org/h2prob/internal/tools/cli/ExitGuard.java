package org.h2prob.internal.tools.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Holds up the exit that Ctrl-C starts until it is closed, so that the work can first undo itself. */
final class ExitGuard implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 30;

    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile boolean exiting;

    ExitGuard() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::await, "h2prob exit"));
    }

    boolean isExiting() {
        return exiting;
    }

    private void await() {
        exiting = true;
        try {
            closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.countDown();
    }
}
