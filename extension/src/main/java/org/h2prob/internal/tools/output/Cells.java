package org.h2prob.internal.tools.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The values of a result, and their spelling. */
public final class Cells {
    /** As many digits as a probability is promised to have right, and one more. */
    private static final MathContext FRACTION_DIGITS = new MathContext(10);

    /** Rounding to these first makes an exact half go up, whichever side of it the noise fell on. */
    private static final MathContext NOISELESS_DIGITS = new MathContext(14);

    private Cells() {}

    /** Returns the current row, each value as a Number, a Boolean, a String or null. */
    public static List<@Nullable Object> row(ResultSet rows) throws SQLException {
        List<@Nullable Object> row = new ArrayList<>();
        var columns = rows.getMetaData();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
            String text = rows.getString(column);
            row.add(text == null ? null : value(rows, column, columns.getColumnType(column), text));
        }
        return row;
    }

    private static Object value(ResultSet rows, int column, int type, String text) throws SQLException {
        return switch (type) {
            case Types.BOOLEAN -> rows.getBoolean(column);
            case Types.DOUBLE, Types.FLOAT, Types.REAL -> Double.valueOf(text);
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> rows.getLong(column);
            case Types.NUMERIC, Types.DECIMAL ->
                text.endsWith("Infinity") || text.equals("NaN") ? Double.valueOf(text) : new BigDecimal(text);
            case Types.BINARY, Types.VARBINARY, Types.BLOB ->
                rows.getObject(column) instanceof UUID ? text : HexFormat.of().formatHex(rows.getBytes(column));
            default -> text;
        };
    }

    /** Spells a value with all its digits. */
    static String exact(Object value) {
        if (value instanceof Double number && Double.isFinite(number)) {
            return spell(BigDecimal.valueOf(number).stripTrailingZeros());
        }
        return value instanceof BigDecimal number ? spell(number) : value.toString();
    }

    /** Spells a value for reading: it loses its rounding noise, but a fraction is never rounded to a certainty. */
    public static String rounded(Object value) {
        BigDecimal number = value instanceof Double d && Double.isFinite(d)
                ? BigDecimal.valueOf(d)
                : value instanceof BigDecimal decimal && decimal.precision() > 15 ? decimal : null;
        if (number == null) {
            return exact(value);
        } else if (number.abs().compareTo(BigDecimal.ONE) >= 0) {
            // Such as 84.25999999999999. A number that has that many digits of its own keeps them all.
            BigDecimal clean = number.round(NOISELESS_DIGITS).stripTrailingZeros();
            boolean isNoise = value instanceof Double
                    && number.stripTrailingZeros().scale() > 0
                    && clean.precision() <= FRACTION_DIGITS.getPrecision();
            return isNoise ? spell(clean) : exact(value);
        }
        BigDecimal shorter =
                number.round(NOISELESS_DIGITS).round(FRACTION_DIGITS).stripTrailingZeros();
        return shorter.abs().compareTo(BigDecimal.ONE) == 0 ? exact(value) : spell(shorter);
    }

    private static String spell(BigDecimal number) {
        return number.scale() < 0 && number.scale() > -16 ? number.toPlainString() : number.toString();
    }

    /** Returns such as {@code 1 row} or {@code 1,200 rows}. */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** Spells out the control characters but line feeds, so that no value can send commands to a terminal. */
    public static String visible(String text) {
        StringBuilder shown = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\t') {
                shown.append("\\t");
            } else if (c != '\n' && !text.startsWith("\r\n", i) && Character.isISOControl(c)) {
                shown.append(String.format(Locale.ROOT, "\\x%02x", (int) c));
            } else if (c != '\r') {
                shown.append(c);
            }
        }
        return shown.toString();
    }
}
