package org.h2prob.compiler.internal.format;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.FormatException;

/**
 * Reads a text file as lines of tokens that white space separates, in constant memory however long a line is.
 *
 * <p>It takes gzip, UTF-8 and UTF-16 with or without a byte-order mark, and any of the three line ends.
 *
 * <pre>{@code
 * while (in.nextLine()) {
 *     if (in.peekChar() != 'c') {
 *         int vertex = in.nextInt("a vertex", 1, count);
 *         in.endLine();
 *     }
 * }
 * }</pre>
 */
public final class TokenReader implements Closeable {
    private static final int END = -1;
    private static final int MAX_TOKEN = 4096;
    private static final int MAX_QUOTED = 40;
    private static final int BYTE_ORDER_MARK = 0xFEFF;
    private static final int DOS_END_OF_FILE = 0x1A;

    private final String name;
    private final Reader reader;
    private final Budget budget;
    private final char[] buffer = new char[8192];
    private final StringBuilder token = new StringBuilder();
    private final List<String> warnings = new ArrayList<>();
    private int position;
    private int limit;
    private long line = 1;

    /** The last line that held a token, which is where an error at the end of the file points. */
    private long reportedLine = 1;

    private boolean started;

    /** Whether {@link #token} has been scanned but not yet taken. */
    private boolean pending;

    private TokenReader(String name, Reader reader, Budget budget) {
        this.name = name;
        this.reader = reader;
        this.budget = budget;
    }

    public static TokenReader open(Path file, Budget budget) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a folder, not a file");
        }
        InputStream bytes = Files.newInputStream(file);
        try {
            return of(file.toString(), bytes, budget);
        } catch (IOException e) {
            bytes.close();
            throw e;
        }
    }

    public static TokenReader of(String name, String text, Budget budget) {
        return new TokenReader(name, new StringReader(text), budget);
    }

    public static TokenReader of(String name, InputStream bytes, Budget budget) throws IOException {
        try {
            InputStream in = new BufferedInputStream(bytes);
            if (firstTwoBytes(in) == 0x1F8B) {
                in = new BufferedInputStream(new GZIPInputStream(in));
            }
            return new TokenReader(name, new InputStreamReader(in, charset(firstTwoBytes(in))), budget);
        } catch (ZipException | EOFException e) {
            throw new FormatException(name, 1, "the gzip data is damaged");
        }
    }

    private static int firstTwoBytes(InputStream in) throws IOException {
        in.mark(2);
        int bytes = in.read() << 8 | in.read();
        in.reset();
        return bytes;
    }

    /** Every format starts with an ASCII character, so a zero byte gives UTF-16 away. */
    private static Charset charset(int firstTwoBytes) {
        if (firstTwoBytes == 0xFEFF || firstTwoBytes >> 8 == 0) {
            return UTF_16BE;
        }
        return firstTwoBytes == 0xFFFE || (firstTwoBytes & 0xFF) == 0 ? UTF_16LE : UTF_8;
    }

    /** Returns the name of the file, as errors give it. */
    public String name() {
        return name;
    }

    /** Returns the number of the current line, from 1. */
    public long line() {
        return reportedLine;
    }

    /** Skips what is left of the current line and any blank ones. Returns false at the end of the file. */
    public boolean nextLine() throws IOException {
        pending = false;
        while (started && !endsLine(current())) {
            position++;
        }
        started = true;
        while (!hasToken()) {
            int end = current();
            if (end == END) {
                return false;
            }
            position++;
            if (end == '\r' && current() == '\n') {
                position++;
            }
            line++;
        }
        reportedLine = line;
        return true;
    }

    /** Returns whether {@link #nextLine} has been called. */
    boolean hasStarted() {
        return started;
    }

    /** Returns whether the current line has another token. */
    public boolean hasToken() throws IOException {
        if (pending) {
            return true;
        }
        while (isSpace(current())) {
            position++;
        }
        token.setLength(0);
        for (int c = current(); !endsLine(c) && !isSpace(c); c = current()) {
            if (token.length() <= MAX_TOKEN) {
                // The mark keeps a number that was cut short from being read as another.
                token.append(token.length() < MAX_TOKEN ? (char) c : '…');
            }
            position++;
        }
        pending = !token.isEmpty();
        return pending;
    }

    /** Returns whether the file ends here, with no line end after the last token taken. */
    public boolean atEndOfFile() throws IOException {
        return !hasToken() && current() == END;
    }

    /** Returns the next token without taking it, or the empty string at the end of the line. */
    public String peek() throws IOException {
        return hasToken() ? token.toString() : "";
    }

    /** Returns the first character of the next token without taking it, or a line feed at the end of the line. */
    public char peekChar() throws IOException {
        return hasToken() ? token.charAt(0) : '\n';
    }

    /** Takes the next token if it is this word, in any letter case. */
    public boolean accept(String word) throws IOException {
        boolean found = hasToken() && token.length() == word.length() && word.equalsIgnoreCase(token.toString());
        pending &= !found;
        return found;
    }

    /** Takes the next token. {@code what} names it for the error if there is none, as in "a vertex". */
    public String next(String what) throws IOException {
        if (!hasToken()) {
            throw expected(what);
        }
        pending = false;
        return token.toString();
    }

    /** Takes a whole number between two bounds, both allowed. */
    public int nextInt(String what, int min, int max) throws IOException {
        return (int) nextLong(what, min, max);
    }

    /** As {@link #nextInt}. */
    public long nextLong(String what, long min, long max) throws IOException {
        if (!hasToken()) {
            throw expected(what);
        }
        try {
            long value = Long.parseLong(token, 0, token.length(), 10);
            if (value >= min && value <= max) {
                pending = false;
                return value;
            }
        } catch (NumberFormatException e) {
            if (!token.toString().matches("[-+]?[0-9]+")) {
                throw expected(what);
            }
        }
        throw expected(what + " from " + min + " to " + max);
    }

    /** Fails if the current line has another token. */
    public void endLine() throws IOException {
        if (hasToken()) {
            throw expected("the end of the line");
        }
    }

    /** Returns an error that sets what should come next beside what does. */
    public FormatException expected(String what) throws IOException {
        String found = hasToken() ? quote(token.toString()) : "the end of the " + (atEndOfFile() ? "file" : "line");
        return error("expected " + what + ", found " + found);
    }

    /** Returns an error at the current line. */
    public FormatException error(String cause) {
        return error(reportedLine, cause);
    }

    /** Returns an error at an earlier line. */
    public FormatException error(long atLine, String cause) {
        return new FormatException(name, atLine, cause);
    }

    /** Notes something on a line that is read all the same, but perhaps not as it was meant. */
    void warn(long atLine, String cause) {
        warnings.add(name + ":" + atLine + ": " + cause);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns text from the file in a form that is short and safe to print. */
    public static String quote(String text) {
        String start = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
        return "'" + start.replaceAll("\\p{C}", "?") + "'";
    }

    private static boolean endsLine(int c) {
        return c == '\n' || c == '\r' || c == END;
    }

    private static boolean isSpace(int c) {
        if (c < 0x80) {
            return c == ' ' || c == '\t' || c == '\f' || c == DOS_END_OF_FILE;
        }
        return c == BYTE_ORDER_MARK || Character.isSpaceChar(c);
    }

    private int current() throws IOException {
        if (position == limit) {
            budget.check();
            position = 0;
            try {
                limit = Math.max(0, reader.read(buffer));
            } catch (ZipException | EOFException e) {
                throw error(line, "the gzip data is damaged");
            }
        }
        return position < limit ? buffer[position] : END;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
