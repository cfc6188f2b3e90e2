package org.h2prob.internal.tools.csv;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a column's type by elimination: each value rules out the spellings that cannot read it without loss. */
final class ColumnProfile {
    /** These mean NULL among numbers and dates. In a text column, NA is Namibia. */
    private static final Pattern MISSING = Pattern.compile("(?i)n/?a|#n/a|null|none|nan|\\\\N|-");

    private static final Pattern CODE = Pattern.compile("\\d+[eE]\\d+");
    private static final int LONG_DIGITS = 18;
    private static final int DOUBLE_DIGITS = 15;
    private static final int DOUBLE_EXPONENT = 290;

    private final int index;
    private final String name;
    private final Map<DecimalMark, Numbers> numbers = new EnumMap<>(DecimalMark.class);
    private final Set<TimeSpelling> times = EnumSet.allOf(TimeSpelling.class);
    private final Set<Class<?>> timeTypes = new HashSet<>();
    private boolean booleans = true;
    private long values;
    private long numeric;
    private long percentages;
    private @Nullable Cell firstMissing;
    private @Nullable Cell firstNotNumeric;
    private @Nullable Cell twoNumbers;
    private @Nullable Cell twoDates;

    /** A value and its place, for messages. */
    record Cell(long line, String column, String text) {
        private static final int SHOWN = 60;

        @Override
        public String toString() {
            String shown = text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
            return "line " + line + ", column " + column + ": "
                    + (text.isEmpty() ? "an empty cell" : "'" + shown + "'");
        }
    }

    /** What the values need if they are read with one decimal mark. */
    private static final class Numbers {
        boolean marked;
        boolean fractions;
        boolean codes;
        boolean beyondLong;
        boolean beyondDouble;
    }

    ColumnProfile(int index, String name) {
        this.index = index;
        this.name = name;
        for (DecimalMark mark : DecimalMark.values()) {
            numbers.put(mark, new Numbers());
        }
    }

    void add(Records.Row row) {
        String text = row.cell(index);
        if (text.isEmpty()) {
            return;
        }
        Cell cell = new Cell(row.line(), name, text);
        boolean looksNumeric = DecimalMark.looksNumeric(text);
        if (!looksNumeric && MISSING.matcher(text).matches()) {
            firstMissing = firstMissing == null ? cell : firstMissing;
            return;
        }
        values++;
        numeric += looksNumeric ? 1 : 0;
        percentages += text.endsWith("%") ? 1 : 0;
        firstNotNumeric = firstNotNumeric == null && !looksNumeric ? cell : firstNotNumeric;
        booleans &= text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
        numbers.keySet().removeIf(mark -> !addNumber(mark, text));
        if (twoNumbers == null && numbers.size() == 2 && (text.contains(".") || text.contains(","))) {
            twoNumbers = cell;
        }
        if (!times.isEmpty()) {
            addTime(cell);
        }
    }

    private boolean addNumber(DecimalMark mark, String text) {
        BigDecimal value = mark.parse(text);
        if (value == null) {
            return false;
        }
        Numbers seen = Objects.requireNonNull(numbers.get(mark));
        boolean exponent = text.contains("e") || text.contains("E");
        boolean code = exponent && CODE.matcher(text).matches();
        seen.marked |= mark.isIn(text);
        seen.codes |= code;
        seen.fractions |= !code && (exponent || value.scale() > 0);
        seen.beyondLong |= value.precision() > LONG_DIGITS;
        seen.beyondDouble |= Math.abs(value.scale()) > DOUBLE_EXPONENT
                || (value.precision() > DOUBLE_DIGITS
                        && value.stripTrailingZeros().precision() > DOUBLE_DIGITS);
        return true;
    }

    private void addTime(Cell cell) {
        Set<TemporalAccessor> readings = new HashSet<>();
        for (Iterator<TimeSpelling> spellings = times.iterator(); spellings.hasNext(); ) {
            TemporalAccessor time = spellings.next().parse(cell.text());
            if (time == null) {
                spellings.remove();
            } else {
                readings.add(time);
                timeTypes.add(time.getClass());
            }
        }
        twoDates = twoDates == null && readings.size() > 1 ? cell : twoDates;
    }

    boolean isEmpty() {
        return values == 0 && firstMissing == null;
    }

    /** Returns whether a cell of this column is, like a unit, the only word above several numbers. */
    boolean isUnit(String cell) {
        return numeric > 1
                && (cell.equals("-")
                        ? values == numeric
                        : !MISSING.matcher(cell).matches() && values == numeric + 1);
    }

    /** Returns the decimal mark that this column proves the file to use, if it does. */
    Optional<DecimalMark> provenMark() {
        return numbers.entrySet().stream()
                .filter(entry -> numbers.size() == 1 && entry.getValue().marked)
                .map(Map.Entry::getKey)
                .findAny();
    }

    /** Returns a value such as 1,200 if the whole column can be read with either decimal mark. */
    Optional<Cell> ambiguousNumber() {
        return Optional.ofNullable(numbers.size() == 2 ? twoNumbers : null);
    }

    /** Returns a value such as 01/02/2024 if the whole column can be read in either order. */
    Optional<Cell> ambiguousDate() {
        return Optional.ofNullable(times.size() > 1 ? twoDates : null);
    }

    /** Returns the column with the narrowest type that harms no value, and notes what may surprise. */
    Column column(DecimalMark mark, Hints.@Nullable DateOrder order, Consumer<String> notes) {
        Column typed = values == 0 ? null : typed(mark, order);
        if (typed == null) {
            if (firstNotNumeric != null && 2 * numeric >= values) {
                notes.accept(firstNotNumeric + " is not a number, so the column is text");
            }
            return Column.text(index, name);
        }
        if (firstMissing == null) {
            return typed;
        }
        notes.accept(firstMissing + " is read as NULL");
        return new Column(
                index,
                name,
                typed.type(),
                cell -> MISSING.matcher(cell).matches() ? null : typed.reader().apply(cell));
    }

    private @Nullable Column typed(DecimalMark mark, Hints.@Nullable DateOrder order) {
        Numbers seen = numbers.get(mark);
        if (booleans) {
            return new Column(index, name, "BOOLEAN", Boolean::valueOf);
        } else if (seen != null && (percentages == 0 || percentages == values)) {
            Function<String, BigDecimal> number = cell -> Objects.requireNonNull(mark.parse(cell));
            if (!seen.fractions) {
                // 12E3 and very long runs of digits are identifiers, unless they stand among fractions.
                return seen.codes || seen.beyondLong
                        ? null
                        : new Column(
                                index,
                                name,
                                "BIGINT",
                                cell -> number.apply(cell).longValue());
            }
            return seen.beyondDouble
                    ? new Column(index, name, "DECFLOAT", number::apply)
                    : new Column(
                            index, name, "DOUBLE", cell -> number.apply(cell).doubleValue());
        }
        boolean zoned = timeTypes.contains(OffsetDateTime.class);
        if (times.isEmpty() || (zoned && timeTypes.size() > 1)) {
            return null;
        }
        TimeSpelling spelling = order == Hints.DateOrder.MDY && times.contains(TimeSpelling.MONTH_FIRST)
                ? TimeSpelling.MONTH_FIRST
                : times.iterator().next();
        String local = timeTypes.contains(LocalDateTime.class) ? "TIMESTAMP(9)" : "DATE";
        return new Column(index, name, zoned ? "TIMESTAMP(9) WITH TIME ZONE" : local, spelling::parse);
    }
}
