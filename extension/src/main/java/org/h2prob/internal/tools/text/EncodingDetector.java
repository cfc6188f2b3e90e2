package org.h2prob.internal.tools.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds a file's encoding: by its byte-order mark, else UTF-16 by its zero bytes, else UTF-8, else Windows-1252.
 *
 * <p>Nearly any bytes are valid Windows-1252, so it is accepted only if the result looks like Western text. Other
 * code pages cannot be told apart on a few names, and are left for the user to declare.
 */
final class EncodingDetector {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final String DECLARE = "save it as UTF-8, or name its encoding with --encoding"
            + " (such as windows-1252, windows-1251, GBK or Shift_JIS)";

    /** Stands for undecodable bytes. Unlike U+FFFD, this noncharacter is not itself found in damaged exports. */
    private static final String INVALID = "\uFFFF";

    /** What other scripts look like in Windows-1252: runs and words of accents, and signs inside words. */
    private static final Pattern NOT_WESTERN =
            Pattern.compile("[¡-ÿ]{4}|[^\\x00-\\x7F\\xA0]{5}|(?<![A-Za-z])[¢-ÿ&&[^«¿]][À-ÿ]{1,2}(?![A-Za-z¡-ÿ])"
                    + "|\\p{L}[¡-¬¯³¶¸¹¼-¿]\\p{L}|[ƒ‡ˆ˜¤¦¨¯¸‚‰‹][^\\x00-\\x3F]");

    private static final long HIGH_BITS = 0x8080808080808080L;

    private final String name;
    private final TextFile.Bytes bytes;

    EncodingDetector(String name, TextFile.Bytes bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    Charset detect(@Nullable Charset declared) throws IOException {
        String head;
        try (InputStream in = bytes.open()) {
            head = new String(in.readNBytes(512), ISO_8859_1);
        }
        String other = OtherFormats.describe(head);
        if (other != null) {
            throw new BadFileException(name, other);
        }
        Charset known = byMark(head);
        if (known == null) {
            known = declared != null ? declared : byZeros(head);
        }
        Charset expected = known == null ? UTF_8 : known;
        if ((expected.equals(UTF_8) && isAscii()) || isValid(expected)) {
            return expected;
        }
        long invalid = firstLine(expected, line -> line.contains(INVALID));
        if (known != null) {
            throw new BadFileException(name, invalid, "the bytes are not valid " + known.name());
        }
        if (firstLine(UTF_8, line -> line.chars().anyMatch(c -> c > 0x7F && c != INVALID.charAt(0))) != 0) {
            throw new BadFileException(
                    name, invalid, "the bytes are not UTF-8, though other parts of the file are; " + DECLARE);
        }
        long foreign = firstLine(
                WINDOWS_1252,
                line -> line.contains(INVALID) || NOT_WESTERN.matcher(line).find());
        if (foreign != 0) {
            throw new BadFileException(name, foreign, "the text is neither UTF-8 nor Western European; " + DECLARE);
        }
        return WINDOWS_1252;
    }

    private static @Nullable Charset byMark(String head) {
        if (head.startsWith("\u00FF\u00FE\0\0")) {
            return Charset.forName("UTF-32LE");
        } else if (head.startsWith("\0\0\u00FE\u00FF")) {
            return Charset.forName("UTF-32BE");
        } else if (head.startsWith("\u00FF\u00FE")) {
            return UTF_16LE;
        } else if (head.startsWith("\u00FE\u00FF")) {
            return UTF_16BE;
        }
        return head.startsWith("\u00EF\u00BB\u00BF") ? UTF_8 : null;
    }

    /** Separators, digits and line ends are ASCII in any language, and each has a zero byte on one side in UTF-16. */
    private static @Nullable Charset byZeros(String head) {
        int[] zeros = new int[2];
        for (int i = head.indexOf(0); i >= 0; i = head.indexOf(0, i + 1)) {
            zeros[i % 2]++;
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (most <= head.length() / 8 || most < 4 * Math.min(zeros[0], zeros[1])) {
            return null;
        }
        return zeros[1] == most ? UTF_16LE : UTF_16BE;
    }

    /** Most large files are, and eight bytes at a time show it far sooner than a decoder would. */
    private boolean isAscii() throws IOException {
        byte[] block = new byte[1 << 16];
        long[] words = new long[block.length / Long.BYTES];
        long all = 0;
        try (InputStream in = bytes.open()) {
            while ((all & HIGH_BITS) == 0 && in.read(block) >= 0) {
                ByteBuffer.wrap(block).asLongBuffer().get(words);
                for (long word : words) {
                    all |= word;
                }
            }
        }
        return (all & HIGH_BITS) == 0;
    }

    private boolean isValid(Charset charset) throws IOException {
        try (Reader reader = new InputStreamReader(bytes.open(), charset.newDecoder())) {
            reader.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    /** Returns the number of the first line that passes the test, or 0. */
    private long firstLine(Charset charset, Predicate<String> test) throws IOException {
        var decoder = charset.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .replaceWith(INVALID);
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(bytes.open(), decoder))) {
            long number = 1;
            for (String line = reader.readLine(); line != null; line = reader.readLine(), number++) {
                if (test.test(line)) {
                    return number;
                }
            }
            return 0;
        }
    }
}
