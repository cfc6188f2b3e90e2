package org.h2prob.internal.tools.output;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.BooleanSupplier;
import org.h2prob.compiler.internal.base.Progress;

/** One line of a terminal, redrawn with the stage of the work and the time so far. Quick work shows nothing. */
public final class ProgressLine {
    private static final Timer TIMER = new Timer("h2prob progress", true);
    private static final long QUIET_MILLIS = 700;
    private static final long REDRAW_MILLIS = 200;

    private final long start = System.nanoTime();
    private final PrintWriter terminal;
    private final TimerTask redraw;
    private int width;
    private boolean erased;

    /** Starts the line. Finding out whether there is a terminal loads a native library, so it is put off. */
    public ProgressLine(Progress progress, PrintWriter terminal, BooleanSupplier isTerminal) {
        this.terminal = terminal;
        this.redraw = new TimerTask() {
            @Override
            public void run() {
                if (isTerminal.getAsBoolean()) {
                    draw(progress.describe());
                } else {
                    cancel();
                }
            }
        };
        TIMER.schedule(redraw, QUIET_MILLIS, REDRAW_MILLIS);
    }

    private synchronized void draw(String stage) {
        if (!erased) {
            String line = String.format(Locale.ROOT, "%5.1f s  %s", (System.nanoTime() - start) / 1e9, stage);
            width = Math.max(width, line.length());
            terminal.print("\r" + line + " ".repeat(width - line.length()));
            terminal.flush();
        }
    }

    /** Ends the line, leaving the terminal as it was. */
    public synchronized void erase() {
        erased = true;
        redraw.cancel();
        if (width > 0) {
            // Two more columns hold the ^C that the terminal echoes.
            terminal.print("\r" + " ".repeat(width + 2) + "\r");
            terminal.flush();
        }
    }
}
