package org.h2prob.internal.tools.csv;

import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.h2prob.internal.tools.table.Cell;
import org.h2prob.internal.tools.table.CellText;
import org.h2prob.internal.tools.table.DecimalMark;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.TimeSpelling;
import org.jspecify.annotations.Nullable;

/** Finds a column's type by elimination: each value rules out the spellings that cannot read it without loss. */
final class ColumnProfile {
    private final int index;
    private final String name;
    private final NumberProfile point = new NumberProfile(DecimalMark.POINT);
    private final NumberProfile comma = new NumberProfile(DecimalMark.COMMA);
    private final Set<TimeSpelling> times = EnumSet.allOf(TimeSpelling.class);
    private final Set<Class<?>> timeTypes = new HashSet<>();
    private boolean booleans = true;
    private long values;
    private long numeric;
    private long percentages;
    private long infinities;
    private @Nullable String currency;
    private @Nullable Cell otherCurrency;
    private @Nullable Cell firstMissing;
    private @Nullable Cell firstNotNumeric;
    private @Nullable Cell twoNumbers;
    private @Nullable Cell twoDates;

    ColumnProfile(int index, String name) {
        this.index = index;
        this.name = name;
    }

    void add(Records.Row row) {
        String text = row.cell(index);
        if (text.isEmpty()) {
            return;
        } else if (CellText.meansNull(text)) {
            firstMissing = firstMissing == null ? cell(row) : firstMissing;
            return;
        }
        values++;
        booleans = booleans && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"));
        if (!times.isEmpty()) {
            addTime(row);
        }
        boolean looksNumeric = DecimalMark.looksNumeric(text);
        if (!looksNumeric && (point.isPossible() || comma.isPossible())) {
            if (Amounts.infinity(text) != null) {
                infinities++;
                numeric++;
                return;
            }
            Amounts.Money money = Amounts.money(text);
            if (money != null) {
                looksNumeric = true;
                text = money.number();
                currency = currency == null ? money.currency() : currency;
                otherCurrency = otherCurrency == null && !currency.equals(money.currency()) ? cell(row) : otherCurrency;
            }
        }
        numeric += looksNumeric ? 1 : 0;
        percentages += text.endsWith("%") ? 1 : 0;
        firstNotNumeric = firstNotNumeric == null && !looksNumeric ? cell(row) : firstNotNumeric;
        point.add(text);
        comma.add(text);
        if (twoNumbers == null && hasTwoMarks() && (DecimalMark.POINT.isIn(text) || DecimalMark.COMMA.isIn(text))) {
            twoNumbers = cell(row);
        }
    }

    private void addTime(Records.Row row) {
        TemporalAccessor first = null;
        for (Iterator<TimeSpelling> spellings = times.iterator(); spellings.hasNext(); ) {
            TemporalAccessor time = spellings.next().parse(row.cell(index));
            if (time == null) {
                spellings.remove();
            } else if (first == null) {
                first = time;
                timeTypes.add(time.getClass());
            } else if (twoDates == null && !time.equals(first)) {
                twoDates = cell(row);
            }
        }
    }

    private Cell cell(Records.Row row) {
        return row.place(index, name);
    }

    private boolean hasTwoMarks() {
        return point.isPossible() && comma.isPossible();
    }

    private NumberProfile numbers(DecimalMark mark) {
        return mark == DecimalMark.POINT ? point : comma;
    }

    boolean isEmpty() {
        return values == 0 && firstMissing == null;
    }

    /** Returns whether a cell of this column is, like a unit, the only word above several numbers. */
    boolean isUnit(String cell) {
        return numeric > 1
                && (cell.equals("-") ? values == numeric : !CellText.meansNull(cell) && values == numeric + 1);
    }

    /** Returns the decimal mark that this column proves the file to use, if it does. */
    Optional<DecimalMark> provenMark() {
        return Arrays.stream(DecimalMark.values())
                .filter(mark -> !hasTwoMarks()
                        && numbers(mark).isPossible()
                        && numbers(mark).isMarked())
                .findAny();
    }

    /** Returns a value such as 1,200 if the whole column can be read with either decimal mark. */
    Optional<Cell> ambiguousNumber() {
        return Optional.ofNullable(hasTwoMarks() ? twoNumbers : null);
    }

    /** Returns a value such as 01/02/2024 if the whole column can be read in either order. */
    Optional<Cell> ambiguousDate() {
        return Optional.ofNullable(times.size() > 1 ? twoDates : null);
    }

    /** Returns the column with the narrowest type that harms no value, and notes what may surprise. */
    CsvColumn column(DecimalMark mark, Hints.@Nullable DateOrder order, Consumer<String> notes) {
        CsvColumn typed = values == infinities ? null : typed(mark, order);
        if (typed == null) {
            if (otherCurrency != null) {
                notes.accept(otherCurrency + " is in another currency than " + currency + ", so the column is text");
            } else if (firstNotNumeric != null && 2 * numeric >= values) {
                notes.accept(firstNotNumeric + " is not a number, so the column is text");
            }
            return CsvColumn.text(index, name);
        }
        Function<String, @Nullable Object> reader = typed.reader();
        if (currency != null) {
            notes.accept("column " + name + ": " + currency + " is left off, and the amounts are numbers (see --text)");
            reader = reader.compose(Amounts::number);
        }
        if (infinities > 0) {
            reader = unless(cell -> Amounts.infinity(cell) != null, Amounts::infinity, reader);
        }
        if (firstMissing != null) {
            notes.accept(firstMissing + " is read as NULL");
            reader = unless(CellText::meansNull, cell -> null, reader);
        }
        return new CsvColumn(index, name, typed.type(), reader);
    }

    private static Function<String, @Nullable Object> unless(
            Predicate<String> isSpecial,
            Function<String, @Nullable Object> special,
            Function<String, @Nullable Object> usual) {
        return cell -> (isSpecial.test(cell) ? special : usual).apply(cell);
    }

    private @Nullable CsvColumn typed(DecimalMark mark, Hints.@Nullable DateOrder order) {
        if (booleans) {
            return new CsvColumn(index, name, "BOOLEAN", Boolean::valueOf);
        } else if (numbers(mark).isPossible() && (percentages == 0 || percentages == values) && otherCurrency == null) {
            return numbers(mark).column(index, name, infinities > 0);
        }
        String type = times.isEmpty() ? null : TimeSpelling.sqlType(timeTypes);
        if (type == null) {
            return null;
        }
        TimeSpelling spelling = order == Hints.DateOrder.MDY && times.contains(TimeSpelling.MONTH_FIRST)
                ? TimeSpelling.MONTH_FIRST
                : times.iterator().next();
        return new CsvColumn(index, name, type, spelling::parse);
    }
}
