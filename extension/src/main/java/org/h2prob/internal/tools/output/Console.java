package org.h2prob.internal.tools.output;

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
public record Console(InputStream in, PrintWriter out, PrintWriter err, boolean system) {
    /** Work that may take long, and prints nothing. */
    public interface Work<T> {
        T run() throws IOException, SQLException;
    }

    /** Does the work, showing its stage on a terminal meanwhile, and its warnings afterwards. */
    public <T> T watch(Work<T> work) throws IOException, SQLException {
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
    public StoredBytes readInput() throws IOException {
        return new StoredBytes.InMemory("standard input", in.readAllBytes());
    }

    /** Says something that is no result. */
    public void note(String message) {
        out.flush();
        err.println(Cells.visible(message));
    }

    public void error(String message) {
        note("h2prob: " + message);
    }

    public boolean isTerminal(SystemStream stream) {
        try {
            return system && TerminalProvider.load("jni").isSystemStream(stream);
        } catch (IOException | LinkageError noNativeLibrary) {
            return false;
        }
    }
}
