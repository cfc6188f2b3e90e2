package org.h2prob.internal.tools.text;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A file, perhaps gzipped, that is known to be valid in its encoding and can be read any number of times. */
public final class TextFile {
    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private final String name;
    private final Bytes bytes;
    private final Charset charset;
    private @Nullable Boolean paddedQuotes;

    /** Opens the same bytes at each call. */
    interface Bytes {
        InputStream open() throws IOException;
    }

    /** As {@link #of(Path, Charset)}, for bytes from anywhere. */
    public TextFile(StoredBytes stored, @Nullable Charset declared) throws IOException {
        this.name = stored.name();
        this.bytes = () -> unzipped(stored.open());
        try (InputStream in = bytes.open()) {
            if (in instanceof GZIPInputStream) {
                in.transferTo(OutputStream.nullOutputStream());
            }
        } catch (ZipException | EOFException e) {
            throw new BadFileException(name, "the gzip data is damaged or cut short");
        }
        this.charset = new EncodingDetector(name, bytes).detect(declared);
    }

    /**
     * Opens a file or a pipe.
     *
     * @param declared the encoding if the file has no byte-order mark, or null to detect it
     */
    public static TextFile of(Path path, @Nullable Charset declared) throws IOException {
        return new TextFile(StoredBytes.of(path), declared);
    }

    /** Returns the name for messages. */
    public String name() {
        return name;
    }

    /** Returns the encoding that was declared or detected. */
    public Charset charset() {
        return charset;
    }

    /** Opens the text, after any byte-order mark. */
    public BufferedReader open() throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(bytes.open(), charset));
        reader.mark(1);
        if (reader.read() != BYTE_ORDER_MARK) {
            reader.reset();
        }
        return reader;
    }

    /**
     * Returns false if no double quote has a blank or a control character beside it, other than the end of a line. It goes
     * by bytes, and so is true of any UTF-16 that has a quote.
     */
    public boolean mayHavePaddedQuotes() throws IOException {
        if (paddedQuotes == null) {
            paddedQuotes = findPaddedQuote();
        }
        return paddedQuotes;
    }

    private boolean findPaddedQuote() throws IOException {
        byte[] block = new byte[1 << 16];
        byte before = '\n';
        try (InputStream in = bytes.open()) {
            for (int length = in.read(block); length >= 0; length = in.read(block)) {
                for (int i = 0; i < length; before = block[i++]) {
                    if ((block[i] == '"' && isPadding(before)) || (before == '"' && isPadding(block[i]))) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static boolean isPadding(byte b) {
        return b >= 0 && b <= ' ' && b != '\n' && b != '\r';
    }

    /** Returns the whole text. */
    public String read() throws IOException {
        try (BufferedReader reader = open()) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        }
    }

    private static InputStream unzipped(InputStream stored) throws IOException {
        InputStream in = new BufferedInputStream(stored);
        try {
            in.mark(2);
            boolean gzip = (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
            in.reset();
            return gzip ? new GZIPInputStream(in, 1 << 16) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }
}
