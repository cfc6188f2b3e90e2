package org.h2prob.internal.tools.table;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** The text of a cell or a heading, as people type it. */
public final class CellText {
    private static final Pattern MISSING = Pattern.compile("(?i)n/?a|#n/a|null|none|nan|\\\\N|-");
    private static final int LONGEST_MISSING = 4;

    private CellText() {}

    /** Returns whether the cell stands for NULL among numbers and dates. In a text column, NA is Namibia. */
    public static boolean meansNull(String cell) {
        return cell.length() <= LONGEST_MISSING
                && !cell.isEmpty()
                && !Character.isDigit(cell.charAt(cell.length() - 1))
                && MISSING.matcher(cell).matches();
    }

    /** Removes what differs between two values that look the same: padding, and the encoding of accents and lines. */
    public static String clean(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        String text = cell.substring(start, end);
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == '\r' || text.charAt(i) >= '\u0300') {
                return Normalizer.normalize(text.replace("\r\n", "\n").replace('\r', '\n'), Normalizer.Form.NFC);
            }
        }
        return text;
    }

    private static boolean isPadding(char c) {
        if (c > ' ' && c < 0x7F) {
            return false;
        }
        // Old Windows programs end a file with Ctrl-Z.
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0 || c == 0x1A || c == '\uFEFF';
    }
}
