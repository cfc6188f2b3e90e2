package org.h2prob.internal.tools.table;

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
import org.h2prob.internal.tools.text.BadFileException;
import org.jspecify.annotations.Nullable;

/** Finds a column's type by elimination: each value rules out the spellings that cannot read it without loss. */
public final class ColumnProfile {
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

    /** Starts the profile of the column at this place in a row. */
    public ColumnProfile(int index, String name) {
        this.index = index;
        this.name = name;
    }

    /** Takes the cell that the column has on a line. */
    public void add(long line, String cell) {
        String text = cell;
        if (text.isEmpty()) {
            return;
        } else if (CellText.meansNull(text)) {
            firstMissing = firstMissing == null ? place(line, cell) : firstMissing;
            return;
        }
        values++;
        booleans = booleans && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"));
        if (!times.isEmpty()) {
            addTime(line, cell);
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
                otherCurrency =
                        otherCurrency == null && !currency.equals(money.currency()) ? place(line, cell) : otherCurrency;
            }
        }
        numeric += looksNumeric ? 1 : 0;
        percentages += text.endsWith("%") ? 1 : 0;
        firstNotNumeric = firstNotNumeric == null && !looksNumeric ? place(line, cell) : firstNotNumeric;
        point.add(text);
        comma.add(text);
        if (twoNumbers == null && hasTwoMarks() && (DecimalMark.POINT.isIn(text) || DecimalMark.COMMA.isIn(text))) {
            twoNumbers = place(line, cell);
        }
    }

    private void addTime(long line, String cell) {
        TemporalAccessor first = null;
        for (Iterator<TimeSpelling> spellings = times.iterator(); spellings.hasNext(); ) {
            TemporalAccessor time = spellings.next().parse(cell);
            if (time == null) {
                spellings.remove();
            } else if (first == null) {
                first = time;
                timeTypes.add(time.getClass());
            } else if (twoDates == null && !time.equals(first)) {
                twoDates = place(line, cell);
            }
        }
    }

    private Cell place(long line, String cell) {
        return new Cell("line " + line, name, cell);
    }

    private boolean hasTwoMarks() {
        return point.isPossible() && comma.isPossible();
    }

    private NumberProfile numbers(DecimalMark mark) {
        return mark == DecimalMark.POINT ? point : comma;
    }

    /** Returns whether every cell is empty. */
    public boolean isEmpty() {
        return values == 0 && firstMissing == null;
    }

    /** Returns whether a cell of this column is, like a unit, the only word above several numbers. */
    public boolean isUnit(String cell) {
        return numeric > 1
                && (cell.equals("-") ? values == numeric : !CellText.meansNull(cell) && values == numeric + 1);
    }

    /** Returns the decimal mark that this column proves the file to use, if it does. */
    public Optional<DecimalMark> provenMark() {
        return Arrays.stream(DecimalMark.values())
                .filter(mark -> !hasTwoMarks()
                        && numbers(mark).isPossible()
                        && numbers(mark).isMarked())
                .findAny();
    }

    /** Returns a value such as 1,200 if the whole column can be read with either decimal mark. */
    public Optional<Cell> ambiguousNumber() {
        return Optional.ofNullable(hasTwoMarks() ? twoNumbers : null);
    }

    /** Refuses a column of dates such as 01/02/2024 that can all be read in either order, unless the user has chosen one. */
    public void checkDates(String file, Hints hints) throws BadFileException {
        if (times.size() > 1 && twoDates != null && hints.dates() == null) {
            throw new BadFileException(file + ", " + twoDates
                    + " could have the day or the month first; give --dates dmy, --dates mdy or --text " + name);
        }
    }

    /** Returns the column with the narrowest type that harms no value, and notes what may surprise. */
    public CellColumn column(DecimalMark mark, Hints.@Nullable DateOrder order, Consumer<String> notes) {
        CellColumn typed = values == infinities ? null : typed(mark, order);
        if (typed == null) {
            if (otherCurrency != null) {
                notes.accept(otherCurrency + " is in another currency than " + currency + ", so the column is text");
            } else if (firstNotNumeric != null && 2 * numeric >= values) {
                notes.accept(firstNotNumeric + " is not a number, so the column is text");
            }
            return CellColumn.text(index, name);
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
        return new CellColumn(index, name, typed.type(), reader);
    }

    private static Function<String, @Nullable Object> unless(
            Predicate<String> isSpecial,
            Function<String, @Nullable Object> special,
            Function<String, @Nullable Object> usual) {
        return cell -> (isSpecial.test(cell) ? special : usual).apply(cell);
    }

    private @Nullable CellColumn typed(DecimalMark mark, Hints.@Nullable DateOrder order) {
        if (booleans) {
            return new CellColumn(index, name, "BOOLEAN", Boolean::valueOf);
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
        return new CellColumn(index, name, type, spelling::parse);
    }
}
