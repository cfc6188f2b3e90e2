package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import org.h2prob.internal.tools.output.Failure;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;

/** The shell's line editor: history, completion, and statements of several lines. */
final class Prompt {
    private final Terminal terminal;
    private final LineReader reader;

    /** Takes Enter as a new line until the statement is complete, and finds the word to complete. */
    private static final class SqlParser extends DefaultParser {
        SqlParser() {
            // Most names are typed inside the quotes of a PROB call, so quotes must not make one word of it.
            setQuoteChars(new char[0]);
            setEscapeChars(null);
        }

        @Override
        public ParsedLine parse(String line, int cursor, ParseContext context) {
            if (context == ParseContext.ACCEPT_LINE && !Shell.isComplete(line)) {
                throw new EOFError(-1, cursor, "The statement has no semicolon yet");
            }
            return super.parse(line, cursor, context);
        }

        @Override
        public boolean isDelimiterChar(CharSequence buffer, int position) {
            char c = buffer.charAt(position);
            return !Character.isLetterOrDigit(c) && c != '_' && c != '\\';
        }
    }

    Prompt(Terminal terminal, Path history, Connection connection) {
        this.terminal = terminal;
        this.reader = LineReaderBuilder.builder()
                .appName("h2prob")
                .terminal(terminal)
                .parser(new SqlParser())
                .completer(new SqlCompleter(connection))
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "   ...> ")
                .option(LineReader.Option.CASE_INSENSITIVE, true)
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .build();
        try {
            createPrivately(history);
            reader.setVariable(LineReader.HISTORY_FILE, history);
        } catch (IOException e) {
            terminal.writer().println("History will not be saved: " + Failure.describe(e));
        }
    }

    /** Reads and runs input until the user leaves. */
    void serve(Shell shell) {
        terminal.writer().println("End a statement with ;   \\help lists the commands.   Ctrl-D leaves.");
        terminal.handle(Terminal.Signal.INT, signal -> shell.cancel());
        while (shell.isOpen()) {
            try {
                shell.accept(reader.readLine("h2prob> "), true);
            } catch (UserInterruptException typingAbandoned) {
                terminal.flush();
            } catch (EndOfFileException e) {
                return;
            }
        }
    }

    /** Statements hold data and sometimes passwords. */
    private static void createPrivately(Path file) throws IOException {
        if (Files.notExists(file)
                && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
    }
}
