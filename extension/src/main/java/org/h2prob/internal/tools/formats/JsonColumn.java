package org.h2prob.internal.tools.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.temporal.TemporalAccessor;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import org.h2prob.internal.tools.table.Column;
import org.h2prob.internal.tools.table.TimeSpelling;
import org.jspecify.annotations.Nullable;

/** The kinds of value that one key of a JSON file has, and then the way to read them as one type. */
final class JsonColumn {
    /** A double holds every integer of fewer digits than this. */
    private static final int DOUBLE_DIGITS = 16;

    private enum Kind {
        BOOLEAN,
        INTEGER,
        /** An integer that a double would round. */
        LONG,
        /** An integer that a long cannot hold. */
        HUGE,
        FRACTION,
        TIME,
        TEXT,
        LIST
    }

    private static final Set<Kind> NUMBERS = EnumSet.range(Kind.INTEGER, Kind.FRACTION);

    private final int index;
    private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    private final Set<Class<?>> timeTypes = new HashSet<>();
    private long lastRow = -1;
    private Kind readAs = Kind.TEXT;

    JsonColumn(int index) {
        this.index = index;
    }

    int index() {
        return index;
    }

    /** Notes that a row has this key, and returns whether that is news. */
    boolean visit(long row) {
        boolean first = row != lastRow;
        lastRow = row;
        return first;
    }

    void add(JsonParser parser, @Nullable String array) throws IOException {
        JsonToken token = parser.currentToken();
        if (array != null) {
            kinds.add(Kind.LIST);
        } else if (token.isBoolean()) {
            kinds.add(Kind.BOOLEAN);
        } else if (token == JsonToken.VALUE_NUMBER_INT) {
            boolean huge = parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER;
            kinds.add(huge ? Kind.HUGE : parser.getTextLength() < DOUBLE_DIGITS ? Kind.INTEGER : Kind.LONG);
        } else if (token == JsonToken.VALUE_STRING) {
            TemporalAccessor time = kinds.contains(Kind.TEXT) ? null : TimeSpelling.YEAR_FIRST.parse(parser.getText());
            kinds.add(time == null ? Kind.TEXT : Kind.TIME);
            if (time != null) {
                timeTypes.add(time.getClass());
            }
        } else if (!isNaN(parser)) {
            kinds.add(Kind.FRACTION);
        }
    }

    /** Data frames write a missing value so, in columns of any type. */
    private static boolean isNaN(JsonParser parser) throws IOException {
        return parser.isNaN() && Double.isNaN(parser.getDoubleValue());
    }

    boolean isList() {
        return kinds.contains(Kind.LIST);
    }

    /** Returns whether numbers or truth values had to become text, since other values are no such thing. */
    boolean isMixed() {
        return readAs == Kind.TEXT
                && kinds.size() > 1
                && (kinds.contains(Kind.BOOLEAN) || !Collections.disjoint(kinds, NUMBERS));
    }

    /** Chooses the narrowest type that harms no value, or text if that is asked for, and returns its name. */
    String settle(boolean asText) {
        String time = TimeSpelling.sqlType(timeTypes);
        if (asText || kinds.isEmpty()) {
            return Column.TEXT;
        } else if (kinds.equals(Set.of(Kind.BOOLEAN))) {
            readAs = Kind.BOOLEAN;
            return "BOOLEAN";
        } else if (kinds.equals(Set.of(Kind.TIME)) && time != null) {
            readAs = Kind.TIME;
            return time;
        } else if (Set.of(Kind.INTEGER, Kind.LONG).containsAll(kinds)) {
            readAs = Kind.LONG;
            return "BIGINT";
        } else if (Set.of(Kind.INTEGER, Kind.FRACTION).containsAll(kinds)) {
            readAs = Kind.FRACTION;
            return "DOUBLE";
        } else if (NUMBERS.containsAll(kinds)) {
            readAs = Kind.HUGE;
            return "DECFLOAT";
        }
        return Column.TEXT;
    }

    @Nullable
    Object value(JsonParser parser, @Nullable String array) throws IOException {
        if (array != null || isNaN(parser)) {
            return array;
        }
        return switch (readAs) {
            case BOOLEAN -> parser.getBooleanValue();
            case INTEGER, LONG -> parser.getLongValue();
            case FRACTION -> parser.getDoubleValue();
            case HUGE -> parser.isNaN() ? parser.getDoubleValue() : parser.getDecimalValue();
            case TIME -> TimeSpelling.YEAR_FIRST.parse(parser.getText());
            case TEXT, LIST -> parser.getText();
        };
    }
}
