package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.sql.SQLException;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.internal.tools.text.StoredBytes;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;

/**
 * A command's streams.
 *
 * @param system whether they are the process's own, and so may be a terminal
 */
record Console(InputStream in, PrintWriter out, PrintWriter err, boolean system) {
    /** Work that may take long, and prints nothing. */
    interface Work<T> {
        T run() throws IOException, SQLException;
    }

    /** Does the work, showing its stage on a terminal meanwhile, and its warnings afterwards. */
    <T> T watch(Work<T> work) throws IOException, SQLException {
        try (Progress progress = Progress.watch()) {
            ProgressLine line = new ProgressLine(progress, err, () -> isTerminal(SystemStream.Error));
            T result;
            try {
                result = work.run();
            } finally {
                line.erase();
            }
            progress.warnings().forEach(warning -> note("warning: " + warning));
            return result;
        }
    }

    /** Reads standard input to its end. */
    StoredBytes readInput() throws IOException {
        return new StoredBytes.InMemory("standard input", in.readAllBytes());
    }

    /** Says something that is no result. */
    void note(String message) {
        out.flush();
        err.println(Cells.visible(message));
    }

    void error(String message) {
        note("h2prob: " + message);
    }

    boolean isTerminal(SystemStream stream) {
        try {
            return system && TerminalProvider.load("jni").isSystemStream(stream);
        } catch (IOException | LinkageError noNativeLibrary) {
            return false;
        }
    }
}
