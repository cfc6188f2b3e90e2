package org.h2prob.internal.tools.table;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a column's values need if they are read as numbers with one decimal mark. */
final class NumberProfile {
    private static final Pattern CODE = Pattern.compile("\\d+[eE]\\d+");
    private static final int DOUBLE_DIGITS = 15;
    private static final int DOUBLE_EXPONENT = 290;

    private final DecimalMark mark;
    private boolean possible = true;
    private boolean marked;
    private boolean fractions;
    private boolean codes;
    private boolean beyondLong;
    private boolean beyondDouble;

    NumberProfile(DecimalMark mark) {
        this.mark = mark;
    }

    void add(String text) {
        BigDecimal value = possible ? mark.parse(text) : null;
        if (value == null) {
            possible = false;
            return;
        }
        boolean exponent = text.indexOf('e') >= 0 || text.indexOf('E') >= 0;
        boolean code = exponent && CODE.matcher(text).matches();
        marked = marked || mark.isIn(text);
        codes |= code;
        fractions |= !code && (exponent || value.scale() > 0);
        beyondLong |= value.precision() > DecimalMark.LONG_DIGITS;
        beyondDouble = beyondDouble
                || Math.abs(value.scale()) > DOUBLE_EXPONENT
                || (value.precision() > DOUBLE_DIGITS
                        && value.stripTrailingZeros().precision() > DOUBLE_DIGITS);
    }

    /** Returns whether every value so far is a number with this mark. */
    boolean isPossible() {
        return possible;
    }

    /** Returns whether some value has the mark. */
    boolean isMarked() {
        return marked;
    }

    /**
     * Returns the column, or null if its values are no numbers.
     *
     * @param infinite whether it also has infinities, which no integer can hold
     */
    @Nullable
    CellColumn column(int index, String name, boolean infinite) {
        Function<String, BigDecimal> number = cell -> Objects.requireNonNull(mark.parse(cell));
        if (!possible) {
            return null;
        } else if (!fractions && !infinite) {
            // 12E3 and very long runs of digits are identifiers, unless they stand among fractions.
            return codes || beyondLong
                    ? null
                    : new CellColumn(
                            index, name, "BIGINT", cell -> number.apply(cell).longValue());
        }
        return beyondDouble
                ? new CellColumn(index, name, "DECFLOAT", number::apply)
                : new CellColumn(
                        index, name, "DOUBLE", cell -> number.apply(cell).doubleValue());
    }
}
